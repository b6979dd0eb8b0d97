# The same tests on the Node.js that the image runs.
source .ci/lib.sh

use_node_24
npm test
