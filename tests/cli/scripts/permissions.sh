#!/bin/bash
# Nobody gains access through a result, and it keeps what the input had besides its bytes.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"
umask 022
chmod a+rx "$scratch"

modes() {
    same "$(stat -c %a "${@:2}" | paste -sd ' ')" "$1"
}

mkdir -p data/{private/open,team}
tee data/{private/open,team}/a.ndb <"$mendable" >/dev/null
chmod 700 data/private
chmod 2750 data/team
chmod 751 data
setfattr -n user.shelf -v north data/team data/team/a.ndb
setfacl -m u:5001:rx,d:u:5001:r data/team
run 0 repair data -o new/whole
modes "755 751 700 755 644 2750" new new/whole{,/private{,/open{,/a.ndb}},/team}
same "$(getfacl -c new/whole/team)" "$(getfacl -c data/team)"
same "$(getfattr --only-values -n user.shelf new/whole/team{,/a.ndb})" northnorth
run 0 repair --files-from - -o listed <<<data/private/open/a.ndb
modes "755 751 700" listed{,/data{,/private}}

# Taken out of its private folder, a file must guard itself.
run 0 repair data/private/open/a.ndb -o single.ndb
complains "only its owner may read the result"
run 0 repair data/private/open/a.ndb -o data/private/b.ndb
modes "600 644" single.ndb data/private/b.ndb

run 0 dump single.ndb
cp "$out" text
run 0 build text -o public.ndb
chmod 600 text
run 0 build text -o secret.ndb
run 0 mutate public.ndb single.ndb --count 2 -o mutants
modes "644 600 644 600 600" public.ndb secret.ndb mutants/{00000{0,1}.ndb,manifest.jsonl}
setfacl -m u:5001:rw secret.ndb
before=$(getfacl -c secret.ndb)
run 0 build text -o secret.ndb --force
same "$(getfacl -c secret.ndb)" "$before"

# The rest takes several users.
((EUID == 0)) || exit 0
cp "$DBMEND" program
printf '#!/bin/sh\nexec setpriv --reuid 5001 --regid 5000 --clear-groups ./program "$@"\n' >as-user
DBMEND=$PWD/as-user
chmod a+rx as-user
mkdir -m 777 shared

# readers FILE lists who can read it, as USER:GROUP.
readers() {
    local who
    for who in 5002:5000 5003:4242 5004:4243 5005:4244; do
        ! setpriv --reuid "${who%:*}" --regid "${who#*:}" --clear-groups test -r "$1" || echo "$who"
    done | paste -sd ' '
}

# gives LIST READERS_OF_INPUT READERS_OF_RESULT
gives() {
    rm -f shared/*
    install -g 4242 "$mendable" shared/a.ndb
    setfacl --set "u::rw,$1" shared/a.ndb
    run 0 repair shared/a.ndb -o shared/b.ndb
    same "$(readers shared/a.ndb) / $(readers shared/b.ndb)" "$2 / $3"
}
gives u:5001:r,g::rw,o::- 5003:4242 ""
gives u:5001:r,g::r,g:4243:r,o::- "5003:4242 5004:4243" 5004:4243
gives g::-,o::r "5002:5000 5004:4243 5005:4244" ""
gives u:5001:r,g::r,g:5000:-,o::r "5003:4242 5004:4243 5005:4244" "5003:4242 5004:4243 5005:4244"

chmod 666 shared/a.ndb
chmod +t shared
refuses "its folder is sticky" repair shared/a.ndb --in-place --dry-run
refuses "its folder is sticky" repair shared/a.ndb --in-place
holds shared "a.ndb b.ndb"
