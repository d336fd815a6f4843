# shellcheck shell=bash
# Bash completion for ttgap and ttgap-check. It reads --help, so it knows every command and option.

# Prints what may follow the words typed so far. Where it prints nothing, bash offers files.
_ttgap_candidates() {
    local current=$1 previous=$2 program=("${COMP_WORDS[0]/#\~/$HOME}")
    if [[ ${program[0]} != *-check ]]; then
        if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then
            "${program[@]}" --help | sed -nE '/^Commands:/,/^$/ s/^  ([a-z-]+) .*/\1/p'
            echo --help --version
            return
        fi
        program+=("${COMP_WORDS[1]}")
    fi
    if [[ $current == -* ]]; then
        "${program[@]}" --help | grep -Eo '^ +(-[a-z0-9-]+(, )?)+' | grep -Eo -- '--[a-z0-9-]+'
    elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
        "${program[@]}" --help | sed -nE "s/^ +(-., )?$previous ([^ ]+\|[^ ]+).*/\2/p" | tr '|' ' '
    fi
}

_ttgap() {
    local current=$2 previous=$3
    # Bash splits --option=value into three words.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    local words
    words=$(_ttgap_candidates "$current" "$previous" 2>/dev/null)
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _ttgap ttgap ttgap-check
