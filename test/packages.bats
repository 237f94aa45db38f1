#!/usr/bin/env bats
# The packages, and the static and shared builds.

load helpers/harness

setup() {
	harness_setup
	require_plain_build "libraries that a package should not"
	require_uncounted_build "the build folder"
}

# All five programs at their jobs. Arguments go before each call.
assert_all_work() {
	assert_equal "$("$@" ipcmk -S 2 --private --values 1 --id-only | wc -l)" 1
	assert_equal "$("$@" ipcs --output owner,state --noheadings)" "root orphan"
	"$@" ipclimits check --sems 1 --probe >/dev/null
	"$@" tstshm -t 1M >/dev/null
	"$@" ipcrm --orphans --min-age 0 --quiet
	assert_no_objects
}

# Builds a copy of the source, installs it in prefix/, and deletes the rest.
install_copy() {
	mkdir source
	cp -r "$REPO"/{CMakeLists.txt,README.md,cmake,lib,cmd,man,completions,packaging} source
	cmake -S source -B source/build -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-pipe "$@" >/dev/null
	succeeds cmake --build source/build --parallel "$(nproc)"
	cmake --install source/build --prefix "$WORK/prefix" >/dev/null
	rm -r source
}

theirs() {
	sha256sum /usr/bin/ipc{s,rm,mk} /usr/share/man/man1/ipc{s,rm,mk}.* /usr/share/bash-completion/completions/ipc* 2>&1 || true
}

@test "the .deb goes beside util-linux, takes over, and gives way again" {
	require_root
	require_program dpkg-shlibdeps
	require_program man
	[[ ! -e /usr/bin/ipcs.util-linux ]] || skip "ipckit is installed on this machine"
	cpack --config "$BUILD/CPackConfig.cmake" -G DEB -B . >/dev/null
	local folder before
	for folder in /usr /var /etc; do
		mkdir -p "upper$folder" "work$folder"
		mount -t overlay -o "lowerdir=$folder,upperdir=$WORK/upper$folder,workdir=$WORK/work$folder" none $folder
	done
	rm -f /etc/dpkg/dpkg.cfg.d/* # some leave man pages out
	PATH=/usr/sbin:/usr/bin:/sbin:/bin
	before=$(theirs)
	dpkg --no-triggers -i ipckit_*.deb >/dev/null
	dpkg --no-triggers -i ipckit_*.deb >/dev/null # as an upgrade
	assert_regex "$(ipcs -V) / $(ipcs.util-linux -V)" 'ipckit .* / .*util-linux'
	assert_all_work
	assert_equal "$(man -w ipcs ipcrm ipcmk ipclimits tstshm ipckit | xargs zgrep -l '^\.Os ipckit' | wc -l)" 6
	assert_equal "$(dpkg -L ipckit | grep -cE '^/usr/share/(bash-completion/completions|zsh/vendor-completions|fish/vendor_completions.d)/')" 15
	assert_equal "$(find /etc/systemd /usr/lib/systemd -name 'ipckit*' -type l)" ""
	dpkg --no-triggers --purge ipckit >/dev/null
	assert_equal "$(theirs)" "$before"
	refute command -v ipcs.util-linux
}

@test "the tarball works wherever it is unpacked" {
	cpack --config "$BUILD/CPackConfig.cmake" -G TGZ -B . >/dev/null
	mkdir prefix
	tar -xf ipckit-*.tar.gz -C prefix --strip-components 1
	assert_all_work env PATH="$WORK/prefix/bin"
	ls prefix/share/{man/man7/ipckit.7,zsh/site-functions/_tstshm,ipckit/ipckit.rules.yml} prefix/lib/systemd/system/ipckit-metrics.timer
}

@test "static programs need nothing else, and still know local users" {
	install_copy -DIPCKIT_STATIC=ON
	assert_all_work env PATH="$WORK/prefix/bin"
	mkdir prefix/etc
	cp /etc/{passwd,group} prefix/etc
	require_root
	chroot prefix /bin/ipcmk -Q --owner bob:alice-has-a-long-group
	succeeds chroot prefix /bin/ipcs --output owner,group --noheadings
	assert_output "bob alice-has-a-long-group"
}

@test "the shared-library build installs and runs" {
	install_copy -DBUILD_SHARED_LIBS=ON
	assert_regex "$(ldd prefix/bin/ipcs)" "prefix/.*libipckit.so"
	assert_all_work env PATH="$WORK/prefix/bin"
}

@test "the programs are hardened" {
	local program
	for program in /run/bin/*; do
		succeeds readelf -W --dynamic --segments --dyn-syms "$program"
		assert_output --regexp 'GNU_RELRO.*FLAGS_1.* NOW PIE.*__stack_chk_fail'
		assert_line --regexp 'GNU_STACK.* RW '
	done
}
