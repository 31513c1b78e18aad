# Bash completion for lcdcheck. It asks the program, so it knows every command and option.

# Prints the values that an option takes, where they are a fixed set.
_lcdcheck_values() {
  local program=$1 option=$2 help=$3
  if [[ $option == --module ]]; then
    "$program" spec list 2>/dev/null | awk '$1 ~ /^[a-z0-9-]+$/ { print $1 }'
  elif [[ $option == --fixture ]]; then
    echo virtual
  elif [[ $help =~ $'\n  '(-.\ \[\ )?$option(\ \])?\ ([a-z0-9]+(\|[a-z0-9]+)+) ]]; then
    echo "${BASH_REMATCH[3]//|/ }"
  fi
}

_lcdcheck() {
  local program=${1/#\~/$HOME} current=$2 previous=$3 command=() help choices word
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $previous == -m ]] && previous=--module

  help=$("$program" --help 2>/dev/null) || return
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $help == *$'\nCommands:'* && $word != help ]] || continue
    command+=("$word")
    help=$("$program" "${command[@]}" --help 2>/dev/null) || return
  done

  if [[ $help == *$'\nCommands:'* ]]; then
    choices=$(awk -v word=$((${#command[@]} + 1)) \
      '/^Commands:/ { on = 1; next } !NF { on = 0 } on { print $word }' <<<"$help" | uniq)
    [[ $current == -* ]] && choices=--help
    [[ $current == -* && ${#command[@]} == 0 ]] && choices+=" --version"
  elif [[ $current == -* ]]; then
    choices=$(sed -nE 's/^  (-. \[ )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
  elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
    choices=$(_lcdcheck_values "$program" "$previous" "$help")
  elif [[ ${command[*]} == "spec show" ]]; then
    choices=$(_lcdcheck_values "$program" --module "")
  fi
  mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$current")
}

# Where nothing matches, file names are offered.
complete -o default -F _lcdcheck lcdcheck
