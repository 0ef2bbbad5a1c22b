# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Packages of any Debian suite and architecture, unpacked in the cache and not installed.
# They come from the mirror that apt already uses. Source this after command.sh.

# shellcheck disable=SC2154 # from base.sh
stock=$cache/stock
keyring=/usr/share/keyrings/debian-archive-keyring.gpg

# apt_in SUITE ARCH PROGRAM ARGUMENT...: run apt on a private list of packages
apt_in() {
	local state=$stock/apt/$1-$2 mirror

	if [ ! -f "$state/updated" ]; then
		# shellcheck disable=SC2016 # apt expands this
		mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
		[ -n "$mirror" ] || die "apt knows no Debian mirror; run apt-get update"
		mkdir -p "$state/lists/partial"
		touch "$state/status"
		echo "deb [signed-by=$keyring target=Packages] $mirror $1 main" >"$state/sources.list"
		cat >"$state/apt.conf" <<-EOF
			#clear APT::Update;
			#clear APT::Architectures;
			#clear APT::Default-Release;
			APT { Architecture "$2"; Architectures { "$2"; }; Install-Recommends "false"; };
			APT::Sandbox::User "$(id -un)";
			Acquire::Retries "3";
			Dir::Etc { SourceList "$state/sources.list"; SourceParts "/dev/null"; };
			Dir::Etc { Preferences "/dev/null"; PreferencesParts "/dev/null"; };
			Dir { State "$state"; Cache "$state"; Log "$state"; };
			Dir::State::status "$state/status";
			Dir::Cache::pkgcache "pkgcache.bin";
		EOF
		apt-get -c "$state/apt.conf" -qq --error-on=any update >&2 ||
			die "cannot get the signed list of Debian $1's packages"
		touch "$state/updated"
	fi
	"$3" -c "$state/apt.conf" "${@:4}"
}

# unpack DIR SUITE ARCH APT-GET-ARGUMENT...
unpack() {
	local debs=$1/debs deb

	mkdir -p "$debs/partial"
	if ! (cd "$debs" && apt_in "$2" "$3" apt-get -qq -o "Dir::Cache::archives=$debs" "${@:4}" >&2); then
		rm -rf "$stock/apt/$2-$3" "$debs"
		say "cannot download ${*: -1} from Debian $2"
		return 1
	fi
	for deb in "$debs"/*.deb; do
		dpkg-deb -x "$deb" "$1" || die "cannot unpack $deb"
	done
	rm -r "$debs"
}

# once DIR FUNCTION: have FUNCTION fill DIR, unless it has
once() {
	[ ! -f "$1/done" ] || return 0
	rm -rf "$1"
	mkdir -p "$1"
	"$2" "$1"
	touch "$1/done"
}

# Call this first. It keeps other scripts out until descriptor 9 is closed.
lock_stock() {
	need apt:apt-get "debian-archive-keyring:$keyring"
	mkdir -p "$stock"
	exec 9>"$stock/lock"
	flock 9
}

# up_to_series MAJOR.MINOR: pass the lines whose first version is in no later series
up_to_series() {
	awk -v last="$1" 'BEGIN { split(last, most, ".") }
		match($0, /[0-9]+\.[0-9]+/) {
			split(substr($0, RSTART, RLENGTH), is, ".")
			if (is[1] * 1000 + is[2] <= most[1] * 1000 + most[2])
				print
		}'
}
