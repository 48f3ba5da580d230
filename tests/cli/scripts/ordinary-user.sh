#!/bin/bash
# What root never meets: files and folders that are closed to the user.
# shellcheck source=../common.sh
source "$(dirname "$0")/../common.sh"

mkdir -p tree/{closed,fixed}
tee tree/{a.ndb,secret.ndb,closed/b.ndb,fixed/c.ndb} <"$mendable" >/dev/null
cp "$DBMEND" program
DBMEND=$PWD/program
if ((EUID == 0)); then
    command -v setpriv >/dev/null || exit 77
    printf '#!/bin/sh\nexec setpriv --reuid 65534 --regid 65534 --clear-groups ./program "$@"\n' >as-user
    DBMEND=$PWD/as-user
    chmod -R a+rX "$scratch"
    chmod a+rx as-user
    chmod 777 tree
fi
chmod 0 tree/closed tree/secret.ndb
chmod 555 tree/fixed
trap 'chmod -R u+rwX "$scratch"; rm -rf "$scratch"' EXIT

run 2 check tree --report json
json .status "damaged unreadable damaged unreadable"
complains "tree/closed: Permission denied"
complains "tree/secret.ndb: Permission denied"

run 2 repair tree --in-place --report json
json .status "repaired failed failed failed"
complains "cannot write tree/fixed/c.ndb: Permission denied"
((EUID != 0)) || complains "tree/a.ndb: warning: its owner or group could not be kept"
identical tree/a.ndb "$valid/host.ndb"
identical tree/a.ndb.orig "$mendable"
identical tree/fixed/c.ndb "$mendable"
holds tree/fixed c.ndb
