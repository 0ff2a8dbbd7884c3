//! What Linux says about memory, in `/proc` and in its control groups.
//!
//! A group's limit covers the group and all below it, and so do the figures of its use. So each
//! limit must be paired with the use of the group that has it, which may be an ancestor.

use std::path::{Path, PathBuf};

/// Gives a file's text.
type Read<'r> = &'r dyn Fn(&Path) -> Option<String>;

/// What differs between the two versions of control groups.
struct Version {
    file_system: &'static str,
    /// The name under which its memory controller is listed. Version 2 has one tree for all.
    controller: Option<&'static str>,
    limit: &'static str,
    /// The entries of `memory.stat` that the kernel cannot drop. Cached files it can.
    held: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: Some("memory"),
        limit: "memory.limit_in_bytes",
        held: ["total_rss", "total_shmem"],
    },
    Version {
        file_system: "cgroup2",
        controller: None,
        limit: "memory.max",
        held: ["anon", "shmem"],
    },
];

/// The bytes that the computer can give without swapping.
pub fn available(read: Read) -> Option<u64> {
    entry(&read(Path::new("/proc/meminfo"))?, "MemAvailable:")?.checked_mul(1024)
}

/// The least that is left in the process's group, or in any group above it.
pub fn left_in_container(read: Read) -> Option<u64> {
    let groups = read(Path::new("/proc/self/cgroup"))?;
    let mounts = read(Path::new("/proc/self/mountinfo"))?;
    let left_under = |version: &Version| {
        let (top, own) = version.folders(&groups, &mounts)?;
        let visible = own.ancestors().take_while(|folder| folder.starts_with(&top));
        visible.filter_map(|folder| version.left_in(folder, read)).min()
    };
    VERSIONS.iter().filter_map(left_under).min()
}

impl Version {
    /// The folders of the highest group that can be seen, and of the process's own.
    fn folders(&self, groups: &str, mounts: &str) -> Option<(PathBuf, PathBuf)> {
        let own = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            is_listed(self.controller.unwrap_or(""), controllers).then_some(Path::new(path))
        })?;
        mounts.lines().find_map(|line| {
            let (place, kind) = line.split_once(" - ")?;
            let (mut place, mut kind) = (place.split(' '), kind.split(' '));
            let (root, top) = (place.nth(3)?, PathBuf::from(place.next()?));
            let (file_system, options) = (kind.next()?, kind.nth(1)?);
            let is_ours = file_system == self.file_system
                && self.controller.is_none_or(|name| is_listed(name, options));
            let below = own.strip_prefix(root).unwrap_or(Path::new(""));
            is_ours.then(|| (top.clone(), top.join(below)))
        })
    }

    /// `None` if the group has no limit.
    fn left_in(&self, folder: &Path, read: Read) -> Option<u64> {
        let limit: u64 = read(&folder.join(self.limit))?.trim().parse().ok()?;
        let stat = read(&folder.join("memory.stat")).unwrap_or_default();
        // Version 1 also tells the lowest limit above, which a container may not be able to see.
        let limit = entry(&stat, "hierarchical_memory_limit").unwrap_or(limit).min(limit);
        Some(limit.saturating_sub(self.held.iter().filter_map(|key| entry(&stat, key)).sum()))
    }
}

/// The bytes of the address space that the process has taken so far.
pub fn mapped(read: Read) -> Option<u64> {
    entry(&read(Path::new("/proc/self/status"))?, "VmSize:")?.checked_mul(1024)
}

fn is_listed(word: &str, list: &str) -> bool {
    list.split(',').any(|item| item == word)
}

/// The number after `key`, in a text with one key on each line.
fn entry(text: &str, key: &str) -> Option<u64> {
    let mut lines = text.lines().map(str::split_whitespace);
    lines.find_map(|mut words| (words.next()? == key).then(|| words.next()?.parse().ok())?)
}

#[cfg(test)]
mod tests {
    use super::{Path, available, left_in_container};

    fn files(files: &[(&str, &str)]) -> impl Fn(&Path) -> Option<String> {
        move |path| {
            files.iter().find(|file| path == Path::new(file.0)).map(|file| file.1.to_owned())
        }
    }

    #[test]
    fn an_ancestors_limit_is_paired_with_its_own_use() {
        let system = [
            ("/proc/self/cgroup", "0::/class/student\n"),
            ("/proc/self/mountinfo", "30 23 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n"),
            ("/cg/class/memory.max", "1000\n"),
            ("/cg/class/memory.stat", "anon 800\nfile 150\nshmem 50\nanon_thp 7\n"),
            ("/cg/class/student/memory.stat", "anon 10\n"),
        ];
        for (own_limit, left) in [("max\n", 150), ("500\n", 150), ("100\n", 90), ("5\n", 0)] {
            let system = [&system[..], &[("/cg/class/student/memory.max", own_limit)]].concat();
            assert_eq!(left_in_container(&files(&system)), Some(left));
        }
        assert_eq!(left_in_container(&files(&system[..2])), None);
    }

    #[test]
    fn a_container_of_version_1_sees_its_own_group_as_the_top() {
        let mounts = "33 32 0:30 /box /cg/cpu rw - cgroup cgroup rw,cpu\n\
            36 32 0:33 /box /cg/memory rw - cgroup cgroup rw,memory\n";
        let system = [
            ("/proc/self/cgroup", "5:cpu:/box\n4:memory:/box\n0::/\n"),
            ("/proc/self/mountinfo", mounts),
            ("/cg/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/cg/memory/memory.stat", "rss 1\nhierarchical_memory_limit 500\ntotal_rss 100\n"),
        ];
        assert_eq!(left_in_container(&files(&system)), Some(400));
    }

    #[test]
    fn available_memory_is_in_kibibytes() {
        let system = [("/proc/meminfo", "MemTotal:  90 kB\nMemAvailable:   3 kB\n")];
        assert_eq!(available(&files(&system)), Some(3072));
        assert_eq!(available(&files(&[])), None);
    }
}
