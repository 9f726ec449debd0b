# What the scripts in this folder share.

step() {
  printf '\n== %s\n' "$*"
  "$@"
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

has_all() {
  for tool; do command -v "$tool" >/dev/null || return 1; done
}

install_packages() {
  as_root apt-get update
  as_root apt-get install --yes --no-install-recommends "$@"
}
