# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Files that no package manager looks after: all that "make install" copies, and
# the package's overlays on a Raspberry Pi's boot partition, which is FAT.
# A file is ours only while the record in its directory has its checksum.

record=tinygram.sha256

# record_line FILE
record_line() {
	echo "$(sha256sum <"$1" | cut -d' ' -f1)  ${1##*/}"
}

is_ours() {
	[[ -f $1 && ! -L $1 ]] && grep -qsxF "$(record_line "$1")" "${1%/*}/$record"
}

is_there() {
	[[ -e $1 || -L $1 ]]
}

# remove_files DIRECTORY [NAME-TO-KEEP...]
remove_files() {
	local dir=$1 name kept=''

	[ -f "$dir/$record" ] || return 0
	while read -r name; do
		if [[ " ${*:2} " == *" $name "* ]]; then
			! is_ours "$dir/$name" || kept+=$(record_line "$dir/$name")$'\n'
		elif is_ours "$dir/$name"; then
			rm "$dir/$name" || return
		elif is_there "$dir/$name"; then
			echo "tinygram: leaving $dir/$name, which has been changed" >&2
		fi
	done < <(cut -d' ' -f3- "$dir/$record" | sort -u)
	if [ -n "$kept" ]; then
		printf %s "$kept" >"$dir/$record"
	else
		rm "$dir/$record"
	fi
}

# put_files DIRECTORY FILE...: these take the place of all our files in DIRECTORY
put_files() {
	local dir=$1 file target new=$1/$record.new

	shift
	mkdir -p "$dir" || return
	for file; do
		target=$dir/${file##*/}
		if cmp -s "$file" "$target"; then
			continue
		elif is_there "$target" && ! is_ours "$target"; then
			echo "tinygram: keeping $target, which is not ours or has been changed" >&2
			continue
		fi
		# In this order, a full disk leaves neither half a file nor one without a record.
		if ! { cat "$file" >"$new" && record_line "$file" >>"$dir/$record" &&
			mv "$new" "$target"; }; then
			rm -f "$new"
			echo "tinygram: cannot write $target" >&2
			return 1
		fi
	done
	remove_files "$dir" "${@##*/}" && sync -f "$dir"
}

# boot_overlays ROOT: print where a Raspberry Pi's firmware looks; nothing on other boards
boot_overlays() {
	if [ -f "$1/boot/firmware/config.txt" ]; then
		echo "$1/boot/firmware/overlays"
	elif [[ -L $1/boot/overlays && ! -e $1/boot/overlays ]]; then
		echo "tinygram: $1/boot/overlays leads nowhere; mount the boot partition" >&2
		return 1
	elif [ -f "$1/boot/config.txt" ]; then
		echo "$1/boot/overlays"
	fi
}

# put_boot_overlays DIRECTORY SOURCE-DIRECTORY
put_boot_overlays() {
	put_files "$1" "$2"/*-{spi,parallel}.dtbo
}
