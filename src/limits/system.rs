//! How much memory this process can have: from the machine, the cgroup and `ulimit`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::Size;

/// The default of `--max-memory`. A table that doubles is asked for whole but touched little by little, so more room
/// is left under `ulimit`, which counts what is asked for, than under the others, which count what is touched.
pub(crate) fn default_limit() -> Size {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let files = limit_files(&groups).into_iter();
    let groups = files.filter_map(|file| fs::read_to_string(file).ok()?.trim().parse::<usize>().ok());
    let touched = groups.chain(physical()).map(|bytes| bytes / 4 * 3);
    Size(touched.chain(address_space().map(|bytes| bytes / 3)).min().unwrap_or(usize::MAX))
}

fn physical() -> Option<usize> {
    // SAFETY: `sysconf` only reads a setting, and gives -1 for one that it does not have.
    let setting = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
    setting(libc::_SC_PHYS_PAGES)?.checked_mul(setting(libc::_SC_PAGESIZE)?)
}

/// The lower of `ulimit -v` and `ulimit -d`, if either is set.
pub(crate) fn address_space() -> Option<usize> {
    let read = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live value of the type that the call fills.
        let is_read = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
        usize::try_from(limit.rlim_cur).ok().filter(|_| is_read && limit.rlim_cur != libc::RLIM_INFINITY)
    };
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(read).min()
}

/// Whether `ulimit` leaves room for a mapping of this size, and for its guard pages.
pub(super) fn can_map(bytes: usize) -> bool {
    static IS_LIMITED: LazyLock<bool> = LazyLock::new(|| address_space().is_some());
    let (bytes, access, kind) = (2 * bytes, libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the system chooses the place of the new mapping, which is given back untouched.
    !*IS_LIMITED
        || unsafe {
            let mapping = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
            mapping != libc::MAP_FAILED && libc::munmap(mapping, bytes) == 0
        }
}

/// Where the limits of this process's cgroups, and of those above them, may be. `groups` is `/proc/self/cgroup`.
fn limit_files(groups: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for line in groups.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => continue,
        };
        let above = Path::new(group.trim_start_matches('/')).ancestors();
        files.extend(above.map(|group| Path::new(root).join(group).join(file)));
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_versions_of_cgroups_are_read_up_to_the_root() {
        let expected = [
            "/sys/fs/cgroup/memory/job/memory.limit_in_bytes",
            "/sys/fs/cgroup/memory/memory.limit_in_bytes",
            "/sys/fs/cgroup/a/memory.max",
            "/sys/fs/cgroup/memory.max",
        ];
        assert_eq!(limit_files("5:cpu:/other\n4:hugetlb,memory:/job\n0::/a\n"), expected.map(PathBuf::from));
    }
}
