# shellcheck shell=bash
# Functions that install what is missing. The other scripts and .ci/run source this file.

fail() {
    echo "error: $*" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

# Installs Debian packages.
apt_install() {
    has apt-get || fail "please install: $*"
    local -a as_root=(env DEBIAN_FRONTEND=noninteractive)
    if ((EUID != 0)); then
        as_root=(sudo "${as_root[@]}")
    fi
    echo "Installing $*" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "$@"
}

# Each argument is COMMAND, or COMMAND:PACKAGE where the two names differ.
need_commands() {
    local -a missing=()
    local pair
    for pair in "$@"; do
        has "${pair%:*}" || missing+=("${pair#*:}")
    done
    if ((${#missing[@]} > 0)); then
        apt_install "${missing[@]}"
    fi
}

need_rust() {
    has cargo || export PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
    has cargo || fail "Rust is not installed; install it with rustup"
    cargo --version >/dev/null 2>&1 || rustup default stable
}

# Rust, and what the linked solvers are built with. HiGHS's bindings are made by libclang.
need_build_tools() {
    need_rust
    need_commands c++:build-essential make cmake
    if has dpkg && ! dpkg -s libclang-dev >/dev/null 2>&1; then
        apt_install libclang-dev
    fi
}

# Each argument is a cargo subcommand and its rustup component, as SUBCOMMAND:COMPONENT.
need_components() {
    local pair
    for pair in "$@"; do
        cargo "${pair%:*}" --version >/dev/null 2>&1 || rustup component add "${pair#*:}"
    done
}

# Installs PyPI packages into a virtual environment under target/, and puts that first on PATH.
pip_install() {
    local venv="$PWD/target/venv"
    if ! "$venv/bin/pip" --version >/dev/null 2>&1; then
        python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
        python3 -m venv --clear "$venv"
    fi
    "$venv/bin/pip" install --quiet "$@"
    export PATH="$venv/bin:$PATH"
}

# Makes python3 find RC2, the model counter Ganak, a checker of DRAT proofs, HiGHS and PyCSP3.
need_python_packages() {
    local finds='import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))'
    python3 -c "$finds" pysat pyganak dratify highspy pycsp3 2>/dev/null || pip_install python-sat pyganak dratify highspy pycsp3
}

# Installs npm packages into a folder under target/: the folder's name, and then NAME@VERSION.
npm_install() {
    local folder="target/npm/$1"
    shift
    need_commands node:nodejs npm
    if [[ "$(cat "$folder/installed" 2>/dev/null)" != "$*" ]]; then
        npm install --silent --no-save --prefix "$folder" "$@"
        echo "$*" >"$folder/installed"
    fi
}

# This version of the makers' WebAssembly build holds MiniZinc 2.10.0. Debian has the oldest release.
need_newest_minizinc() {
    npm_install minizinc minizinc@4.5.1
}

# Lints the tests' JavaScript, and checks its type annotations.
check_javascript() {
    npm_install lint oxlint@1 typescript@5 @types/node@20
    local modules=target/npm/lint/node_modules
    "$modules/.bin/oxlint" --deny-warnings tests/support
    "$modules/.bin/tsc" --noEmit --strict --checkJs --allowJs --target es2022 --module nodenext \
        --typeRoots "$modules/@types" --types node tests/support/*.mjs
}
