# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for auo-panel. The commands, options and models come from the program itself.

_auo_panel()
{
	local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} choices=

	if ((COMP_CWORD == 1)); then
		choices="$("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p' | uniq) --help --version"
	elif [[ $word == -* ]]; then
		choices="$("$program" "$command" --help | sed -n 's/^  \(--[a-z-]*\) .*/\1/p') --help"
	elif [[ $before == "$command" && $command =~ ^(show|dts|overlay|install|pattern)$ ]]; then
		choices=$("$program" list | sed -n 's/.* auo,\([a-z0-9]*\) .*/\1/p')
		word=${word,,}
	fi

	# With no choice, the shell offers files.
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _auo_panel auo-panel
