//! The limits that the system sets on this process, and the folder that it keeps for it.

#[cfg(target_os = "linux")]
mod linux;

use std::path::PathBuf;
use std::sync::OnceLock;
use std::{env, fs};

use crate::memory::{DEFAULT_MAX_MEMORY, Size};

/// The limit asked for, or the default, lowered to what the system allows.
pub fn memory_limit(requested: Option<Size>) -> u64 {
    requested.map_or(DEFAULT_MAX_MEMORY, |size| size.0).min(memory_allowed())
}

/// The most that a limit may be, given the machine's, the container's and the process's own.
pub fn memory_allowed() -> u64 {
    static ALLOWED: OnceLock<u64> = OnceLock::new();
    *ALLOWED.get_or_init(|| {
        let [machine, container] = room();
        share_of_tightest([machine, container, process_limit()])
    })
}

/// Five eighths, in whole mebibytes and at least one. The rest is for the code, the text, the
/// allocator's waste and reporting the error.
fn share_of_tightest(limits: [Option<u64>; 3]) -> u64 {
    let tightest = limits.into_iter().flatten().min();
    tightest.map_or(u64::MAX, |bytes| ((bytes / 8 * 5) >> 20).max(1) << 20)
}

/// What the computer has available, and what the container has left. `None` where that is unknown.
#[cfg(target_os = "linux")]
fn room() -> [Option<u64>; 2] {
    let read = |path: &std::path::Path| fs::read_to_string(path).ok();
    [linux::available(&read), linux::left_in_container(&read)]
}

#[cfg(not(target_os = "linux"))]
fn room() -> [Option<u64>; 2] {
    let available = sysinfo::System::new().ok().map(|mut system| {
        system.refresh_memory();
        system.available_memory()
    });
    [available.filter(|&bytes| bytes > 0), None]
}

#[cfg(unix)]
fn process_limit() -> Option<u64> {
    // The code and its libraries already take this much of the address space.
    let mapped = cfg_select! {
        target_os = "linux" => linux::mapped(&|path| std::fs::read_to_string(path).ok()).unwrap_or(0),
        _ => 0,
    };
    let addresses = rlimit::Resource::AS.get_soft().ok().map(|all| all.saturating_sub(mapped));
    addresses.into_iter().chain(rlimit::Resource::DATA.get_soft().ok()).min()
}

#[cfg(not(unix))]
fn process_limit() -> Option<u64> {
    None
}

/// Where tristack keeps files between runs. It is made if need be.
pub fn state_folder() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("tristack");
    fs::create_dir_all(&folder).ok().map(|()| folder)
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
    use super::{Size, memory_allowed, memory_limit, share_of_tightest};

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
    fn a_full_container_still_offers_a_mebibyte() {
        assert_eq!(share_of_tightest([Some(8192 * M), Some(0), None]), M);
    }

    #[test]
    fn a_request_can_lower_the_limit_but_not_pass_the_system_s() {
        assert_eq!(memory_limit(None), memory_allowed().min(4096 * M));
        assert_eq!(memory_limit(Some(Size(M))), M);
        assert_eq!(memory_limit(Some(Size(u64::MAX))), memory_allowed());
    }
}
