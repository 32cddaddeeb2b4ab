# shellcheck shell=bash
# Options and rule ids come from the program itself, so they cannot go stale.
_treble_lint() {
    local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]}
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local words='' prefix=''
    # bash splits --format=json at the equals sign.
    if [ "$current" = "=" ]; then
        current=
    elif [ "$previous" = "=" ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    case $previous in
    --format) words="text json sarif gitlab github markdown html" ;;
    --fail-on) words="error warning note never" ;;
    --variant) words="user userdebug eng" ;;
    --from) words="precompiled cil" ;;
    --color) words="auto always never" ;;
    --source)
        words="platform= system-ext-public= system-ext-private= product-public= product-private= vendor= odm="
        ;;
    --partition) words="system= system_ext= product= vendor= odm=" ;;
    --select | --ignore | rules)
        words=$("$program" rules 2>/dev/null | cut -d ' ' -f 1)
        prefix=${current%"${current##*,}"}
        ;;
    esac
    if [ "$COMP_CWORD" -eq 1 ]; then
        words="init check neverallow diff explain why rules --help --version"
    elif [[ $current == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null | awk '$1 ~ /^--/ {print $1}')
    fi

    mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "$words" -- "${current#"$prefix"}")
    if [[ ${COMPREPLY[0]:-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}
complete -o default -F _treble_lint treble-lint
