# shellcheck shell=bash
# Source this to use the tools that scripts/setup installs. They and all build output live outside the checkout.
export DEEPBROT_CACHE="${DEEPBROT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/deepbrot}"
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$DEEPBROT_CACHE/target}"
export NODE_PATH="$DEEPBROT_CACHE/node/node_modules"
export PATH="$DEEPBROT_CACHE/tools/bin:$NODE_PATH/.bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
# Trunk's helpers are installed already, so it need not look for them online.
export TRUNK_OFFLINE=true TRUNK_SKIP_VERSION_CHECK=true
