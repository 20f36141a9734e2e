# Where install puts code-server and run finds it. 4.100.3 is VS Code 1.100, the last to run on Node 20.
CODE_SERVER_VERSION=4.100.3
CODE_SERVER_DIR=${XDG_CACHE_HOME:-$HOME/.cache}/heitml-e2e/code-server-$CODE_SERVER_VERSION
