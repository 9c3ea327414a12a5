# shellcheck shell=bash
# Completion for outscore. The words come from its own help, so they can't fall behind.

_outscore() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=""
    local program=${COMP_WORDS[0]} command=("${COMP_WORDS[1]}")
    if [[ ${command[0]} == model ]] && ((COMP_CWORD > 2)); then
        command+=("${COMP_WORDS[2]}")
    fi
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\)   *[A-Z].*/\1/p')"
    elif [[ $word == -* ]]; then
        choices="--help $("$program" "${command[@]}" --help 2>/dev/null |
            sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p')"
    else
        case $previous in
        model) choices=$("$program" model --help | sed -n 's/^  \([a-z]*\)   *[A-Z].*/\1/p') ;;
        export) choices="tickets outages traffic rejects unticketed contradicted" ;;
        --date-order) choices="dmy mdy ymd" ;;
        --decimal) choices="point comma" ;;
        --journal) choices="auto wal rollback" ;;
        --period) choices="yesterday last-week last-month last-quarter last-year last-30d" ;;
        --tz) choices="UTC $(grep -sv '^#' /usr/share/zoneinfo/zone.tab | cut -f3)" ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _outscore outscore
