//! The limits that the system sets on this process.

use std::sync::OnceLock;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use crate::memory::{DEFAULT_MAX_MEMORY, Size};

/// The limit asked for, or the default, lowered to what the system allows.
pub fn memory_limit(requested: Option<Size>) -> u64 {
    requested.map_or(DEFAULT_MAX_MEMORY, |size| size.0).min(memory_allowed())
}

/// The most that a limit may be, given the machine's, the container's and the process's own.
pub fn memory_allowed() -> u64 {
    static ALLOWED: OnceLock<u64> = OnceLock::new();
    *ALLOWED.get_or_init(|| {
        let mut system = System::new().ok();
        let machine = system.as_mut().and_then(machine_limit);
        let container = system.as_mut().and_then(container_limit);
        share_of_tightest([machine, container, process_limit()])
    })
}

/// Five eighths, in whole mebibytes and at least one. The rest is for the code, the text, the
/// allocator's waste and reporting the error.
fn share_of_tightest(limits: [Option<u64>; 3]) -> u64 {
    let tightest = limits.into_iter().flatten().min();
    tightest.map_or(u64::MAX, |bytes| ((bytes / 8 * 5) >> 20).max(1) << 20)
}

/// `None` where the system does not say.
fn machine_limit(system: &mut System) -> Option<u64> {
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

/// `sysinfo` reads both versions of cgroups, and takes the lowest limit of a group's ancestors.
fn container_limit(system: &mut System) -> Option<u64> {
    let pid = sysinfo::get_current_pid().ok()?;
    let only_this = ProcessesToUpdate::Some(&[pid]);
    system.refresh_processes_specifics(only_this, false, ProcessRefreshKind::nothing());
    let own = system.process(pid).and_then(|process| process.cgroup_limits());
    // The root group is the container's, should the process's own be unreadable.
    let groups = [own, system.cgroup_limits()].into_iter().flatten();
    room_in(groups.map(|group| (group.total_memory, group.rss)))
}

/// The least that is left in any group, given each one's limit and what its processes hold. Cached
/// files do not count, since the kernel drops them before it kills anything.
fn room_in(groups: impl IntoIterator<Item = (u64, u64)>) -> Option<u64> {
    groups.into_iter().map(|(limit, held)| limit.saturating_sub(held)).min()
}

#[cfg(unix)]
fn process_limit() -> Option<u64> {
    let resources = [rlimit::Resource::AS, rlimit::Resource::DATA];
    resources.into_iter().filter_map(|resource| resource.get_soft().ok()).min()
}

#[cfg(not(unix))]
fn process_limit() -> Option<u64> {
    None
}

/// Makes a write past `ulimit -f` fail like any other. By default it kills the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        static UNREAD: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, &UNREAD);
    }
}

#[cfg(test)]
mod tests {
    use super::{Size, memory_allowed, memory_limit, room_in, share_of_tightest};

    const M: u64 = 1 << 20;

    #[test]
    fn the_tightest_limit_counts_whichever_it_is() {
        let mut limits = [Some(1024 * M), Some(8192 * M), None];
        for _ in 0..limits.len() {
            assert_eq!(share_of_tightest(limits), 640 * M);
            limits.rotate_left(1);
        }
        assert_eq!(share_of_tightest([None; 3]), u64::MAX);
    }

    #[test]
    fn a_container_offers_what_it_has_left() {
        let in_container = |groups: &[(u64, u64)]| {
            share_of_tightest([Some(8192 * M), room_in(groups.iter().copied()), None])
        };
        assert_eq!(in_container(&[]), 5120 * M);
        assert_eq!(in_container(&[(512 * M, 0)]), 320 * M);
        assert_eq!(in_container(&[(512 * M, 112 * M)]), 250 * M);
        assert_eq!(in_container(&[(512 * M, 0), (1024 * M, 1000 * M)]), 15 * M);
        assert_eq!(in_container(&[(512 * M, 513 * M)]), M);
    }

    #[test]
    fn a_request_can_lower_the_limit_but_not_pass_the_system_s() {
        assert_eq!(memory_limit(None), memory_allowed().min(4096 * M));
        assert_eq!(memory_limit(Some(Size(M))), M);
        assert_eq!(memory_limit(Some(Size(u64::MAX))), memory_allowed());
    }
}
