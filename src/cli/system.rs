//! How much memory this process can really have.

use std::sync::OnceLock;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use crate::memory::{DEFAULT_MAX_MEMORY, Size};

/// The limit asked for, or the default, lowered to what the system allows.
pub fn memory_limit(requested: Option<Size>) -> u64 {
    requested.map_or(DEFAULT_MAX_MEMORY, |size| size.0).min(memory_allowed())
}

/// Five eighths of the tightest of the machine's, the container's and the process's limits. The
/// rest is for the code, the text, the allocator's waste and reporting the error.
pub fn memory_allowed() -> u64 {
    static ALLOWED: OnceLock<u64> = OnceLock::new();
    *ALLOWED.get_or_init(|| {
        let mut system = System::new().ok();
        let (machine, container) =
            (system.as_mut().map(machine_limit), system.as_mut().and_then(container_limit));
        let limits = [machine, container, process_limit()].into_iter().flatten();
        let tightest = limits.filter(|&bytes| bytes > 0).min();
        tightest.map_or(u64::MAX, |bytes| ((bytes / 8 * 5) >> 20).max(1) << 20)
    })
}

fn machine_limit(system: &mut System) -> u64 {
    system.refresh_memory();
    system.available_memory()
}

fn container_limit(system: &mut System) -> Option<u64> {
    let pid = sysinfo::get_current_pid().ok()?;
    let only_this = ProcessesToUpdate::Some(&[pid]);
    system.refresh_processes_specifics(only_this, false, ProcessRefreshKind::nothing());
    let own = system.process(pid).and_then(|process| process.cgroup_limits());
    let limits = [own, system.cgroup_limits()].into_iter().flatten();
    limits.map(|limits| limits.total_memory.saturating_sub(limits.rss)).min()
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
