#!/usr/bin/env zsh
# Usage: press-tab.zsh LINE
# Types LINE and a Tab into an interactive zsh, and prints the words that it offers.
# The completion function is taken from ./functions.

cat >zshrc <<'END'
fpath=($PWD/functions $fpath)
autoload -U compinit && compinit -u -d ./zcompdump
compadd() {
    local -a matches
    # With -O, -A or -D the completion system only asks what would match.
    if [[ ${@[1,(i)(-|--)]} != *-[OAD]\ * ]]; then
        builtin compadd -O matches "$@"
        (($#matches)) && print -rl -- $matches >>offered
    fi
    builtin compadd "$@"
}
complete-and-exit() { zle complete-word; exit }
zle -N complete-and-exit
bindkey '^I' complete-and-exit
print READY$?
END

: >offered
zmodload zsh/zpty
zpty shell TERM=dumb zsh -f -i
zpty -w shell 'source ./zshrc'
zpty -r shell screen '*READY0*'
zpty -w -n shell "$1"$'\t'
zpty -r shell >/dev/null
cat offered
