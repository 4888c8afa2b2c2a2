#!/bin/sh
# Makes the database's password on the first start. Usage: make-password.sh FOLDER
# The folder is a volume that only the database and the service mount. They run as different users, so both may read it.
set -eu
cd "$1"

if [ ! -s password ]; then
  od -An -N32 -tx1 /dev/urandom | tr -d ' \n' >password.new
  mv password.new password
fi
echo "*:*:*:rsu:$(cat password)" >pgpass
chmod 644 password pgpass
