# In a fresh clone, `npm start` alone serves, and passes SIGTERM on.
source .ci/lib.sh

copy_checkout "$SCRATCH/clone"
cd "$SCRATCH/clone"
serve npm start
probe
stop
