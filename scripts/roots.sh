# shellcheck shell=bash
# Sourced after common.sh. A Debian 13 root under build/, for its newer drivers and headers. Needs root or sudo.

debian13=${root:?}/build/debian13-root

# Runs a command there, in the checkout. The mounts belong to a private namespace, so none can outlive it.
in_debian13() {
  # shellcheck disable=SC2016
  as_root unshare --mount bash -c '
    set -e
    mount --bind "$1" "$0/rectify"
    mount -t proc proc "$0/proc"
    exec chroot "$0" env -i -C /rectify PATH=/usr/sbin:/usr/bin HOME=/root "${@:2}"' "$debian13" "$root" "$@"
}

# build_in_debian13 TARGET...: into its /build.
build_in_debian13() {
  need_packages debootstrap
  if [[ ! -e $debian13/rectify ]]; then
    mkdir -p build
    as_root debootstrap --variant=minbase trixie "$debian13" >build/debootstrap.log
    as_root mkdir "$debian13/rectify"
  fi
  # shellcheck disable=SC2016
  in_debian13 bash -c 'source scripts/common.sh; need_packages "${test_packages[@]}" mesa-drm-shim libvulkan-memory-allocator-dev'
  in_debian13 cmake --preset release -B /build --log-level=WARNING >/dev/null
  in_debian13 cmake --build /build --target "$@"
}
