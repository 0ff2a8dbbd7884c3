//! Finds descendants through `/proc`, also those that have started a process group of their own.

use std::fs;

use nix::sys::signal::{Signal, kill};
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::Pid;

/// Each round ends all that were there, so only what they start meanwhile needs another.
const MAX_ROUNDS: usize = 100;

pub fn end_children() {
    for _ in 0..MAX_ROUNDS {
        loop {
            match waitpid(None, Some(WaitPidFlag::WNOHANG)) {
                Ok(WaitStatus::StillAlive) => break,
                Ok(_) => {}
                Err(_no_child_is_left) => return,
            }
        }
        end_descendants(std::process::id());
        std::thread::sleep(super::POLL / 4);
    }
}

pub fn end_descendants(root: u32) {
    let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
    let with_parent = |entry: fs::DirEntry| {
        let id: u32 = entry.file_name().to_str()?.parse().ok()?;
        // The second field is the program's name, which may hold any bytes.
        let stat = fs::read(entry.path().join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let parent: u32 = stat.rsplit_once(") ")?.1.split(' ').nth(1)?.parse().ok()?;
        Some((id, parent))
    };
    let mut others: Vec<(u32, u32)> = processes.filter_map(with_parent).collect();
    let mut parents = vec![root];
    while let Some(next) = parents.pop() {
        for (id, _) in others.extract_if(.., |&mut (_, parent)| parent == next) {
            let _ = kill(Pid::from_raw(id.cast_signed()), Signal::SIGKILL);
            parents.push(id);
        }
    }
}
