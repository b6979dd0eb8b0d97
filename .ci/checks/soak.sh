# A short soak, which is also the test of deploy/nginx.conf.
source .ci/lib.sh

need_unpacked nginx nginx
need_build
node --import tsx bench/soak/main.ts --requests 4000
