# The manifests fit Kubernetes' schemas, and a service with the pod's settings answers the pod's probes.
source .ci/lib.sh

need_build
node --import tsx .ci/manifests.js
