# shellcheck shell=bash
# Sourced after common.sh. Other releases of Debian, each in a root under build/. Needs root or sudo.
# A RELEASE is 11, 13 or unstable.

# in_root RELEASE COMMAND...: runs it there, in the checkout. The mounts belong to a private namespace, so none can
# outlive it. RECTIFY_STRICT stays outside: there the scripts run as they do for a user.
in_root() {
  # shellcheck disable=SC2016
  as_root unshare --mount bash -c '
    set -e
    mount --bind "$1" "$0/rectify"
    # The root has build trees of its own, and sees those of the host in /host.
    mount --bind "$1/build" "$0/host"
    mount --bind "$0/build" "$0/rectify/build"
    mount -t proc proc "$0/proc"
    mount -t devpts -o newinstance devpts "$0/dev/pts"
    exec chroot "$0" env -i -C /rectify PATH=/usr/sbin:/usr/bin HOME=/root "${@:2}"' \
    "${root:?}/build/root-$1" "$root" "${@:2}"
}

# make_root RELEASE: does nothing if it exists. Remove build/root-unstable to get today's packages.
make_root() {
  local folder=$root/build/root-$1
  local -A suites=([11]=bullseye [13]=trixie [unstable]=sid)
  [[ ! -e $folder/rectify ]] || return 0
  need_packages debootstrap
  mkdir -p build
  as_root debootstrap --variant=minbase "${suites[$1]}" "$folder" >"$folder.log"
  as_root mkdir "$folder"/{build,host,rectify}
}

# in_root_shell RELEASE FUNCTION ARGUMENT...: runs a function of common.sh there.
in_root_shell() {
  make_root "$1"
  # shellcheck disable=SC2016
  in_root "$1" bash -c 'source scripts/common.sh; "$@"' "${0##*/}" "${@:2}"
}

# build_in_root RELEASE [TARGET...]: the preset `release`.
build_in_root() {
  in_root_shell "$1" need_test_packages mesa-drm-shim libvulkan-memory-allocator-dev
  in_root_shell "$1" build release "${@:2}"
}
