#compdef treble-lint
# Options and rule ids come from the program itself, so they cannot go stale.

local program=$words[1] line
local -a found

if (( CURRENT == 2 )); then
  for line in ${(M)${(f)"$($program --help)"}:#  treble-lint *}; do
    found+=("${${=line}[2]}:${line##*  }")
  done
  _describe command found
  return
fi

case $words[CURRENT-1] in
  --format) compadd text json sarif gitlab github markdown html; return ;;
  --fail-on) compadd error warning note never; return ;;
  --variant) compadd user userdebug eng; return ;;
  --from) compadd precompiled cil; return ;;
  --color) compadd auto always never; return ;;
  --source|--partition)
    if compset -P '*='; then
      _files -/
    elif [[ $words[CURRENT-1] == --source ]]; then
      compadd -S = platform {system-ext,product}-{public,private} vendor odm
    else
      compadd -S = system system_ext product vendor odm
    fi
    return ;;
  --select|--ignore|rules)
    compset -P '*,'
    compadd -- ${${(f)"$($program rules 2>/dev/null)"}%% *}
    return ;;
esac

if [[ $PREFIX == -* ]]; then
  for line in ${(M)${(f)"$($program $words[2] --help 2>/dev/null)"}:#  --*}; do
    found+=("${${=line}[1]}:${line##*  }")
  done
  _describe option found
else
  _files
fi
