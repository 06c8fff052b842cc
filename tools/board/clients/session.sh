# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The guest's shell functions. Debian's packages are only unpacked, so these also do what their
# maintainer scripts and systemd would. An idle guest's clock runs fast, so no client has a timer.

export PATH=/usr/bin:/usr/sbin HOME=/root LANG=C.UTF-8 XDG_RUNTIME_DIR=/run/user DISPLAY=:0
export LIBSEAT_BACKEND=seatd WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 SWAYSOCK=/run/sway.sock

start_services()
{
	local group

	mount -t tmpfs none /run
	mkdir -p /dev/pts /dev/shm /etc/X11 /run/plymouth /run/udev/rules.d "$XDG_RUNTIME_DIR"
	chmod 700 "$XDG_RUNTIME_DIR"
	mount -t devpts none /dev/pts
	echo 'root:x:0:0::/root:/bin/sh' >/etc/passwd
	for group in root tty video input render; do
		echo "$group:x:0:"
	done >/etc/group
	printf '%032d\n' 1 >/etc/machine-id
	printf '%s\n' 'Section "Device"' 'Identifier "panel"' 'Driver "modesetting"' \
		'Option "AccelMethod" "none"' EndSection >/etc/X11/xorg.conf
	printf '%s\n' 'xwayland disable' 'swaybg_command -' 'exec touch /tmp/ready' >/etc/sway.conf
	# Otherwise the first client waits for entropy.
	head -c 1 /dev/random >/dev/null
	/usr/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1
	seatd >/dev/null 2>&1 &
}

# await COMMAND...: wait up to ten seconds for the command to succeed.
await()
{
	for _ in $(seq 50); do
		"$@" 2>/dev/null && return
		sleep 0.2
	done
	echo "timeout: $*"
	tail /tmp/client.log
	return 1
}

start_client()
{
	rm -f /tmp/ready
	"$@" >/tmp/client.log 2>&1 4>/tmp/display &
	client=$!
}

stop_client()
{
	kill "$client" && wait "$client"
	client=
}

start_xorg()
{
	: >/tmp/display
	start_client /usr/lib/xorg/Xorg :0 vt7 -s 0 -noreset -extension GLX -displayfd 4
	await test -s /tmp/display && xset dpms 0 0 0
}

start_sway()
{
	start_client env -u DISPLAY sway -c /etc/sway.conf
	await test -e /tmp/ready
}

# start_weston IDLE_SECONDS
start_weston()
{
	printf '%s\n' '[shell]' locking=false panel-position=none startup-animation=none \
		background-color=0xff000000 '[input-method]' path= >/etc/weston.ini
	start_client weston --backend=drm --renderer=pixman --continue-without-input \
		--config=/etc/weston.ini --idle-time="$1"
	await grep -q 'Loading module.*-shell' /tmp/client.log
}

start_plymouth()
{
	plymouthd --tty=tty1 --kernel-command-line='splash plymouth.ignore-serial-consoles' &&
		plymouth show-splash
}

# systemd_backlight DEBIAN_VERSION load|save
systemd_backlight()
{
	local directory=/usr/lib/systemd

	[ "$1" = 13 ] || directory=/opt/debian-$1
	LD_LIBRARY_PATH=$directory "$directory/systemd-backlight" "$2" \
		"backlight:$(ls /sys/class/backlight)"
}
