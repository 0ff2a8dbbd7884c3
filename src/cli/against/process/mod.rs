//! Starts other people's code under limits, and ends it with all that it started.

#[cfg(target_os = "linux")]
mod family;

use std::env;
use std::io;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use crate::against::Obstacle;

/// How long a wait may last before it looks for Ctrl-C.
pub const POLL: Duration = Duration::from_millis(20);

/// macOS refuses or ignores a limit on another program's memory, and Windows has no simple one.
pub const CAN_LIMIT_MEMORY: bool = cfg!(target_os = "linux");

/// Dropping it kills the process and its descendants.
pub struct Process(pub Child);

pub struct Limits {
    pub memory: u64,
    /// In processor time. It ends a process that outlives tristack itself.
    pub time: Duration,
}

/// A line for the system's shell, in a process group of its own.
#[cfg(unix)]
pub fn shell(line: &str, limits: &Limits) -> Command {
    use std::os::unix::process::CommandExt;
    // A limit on address space would stop runtimes that reserve far more than they use.
    let (kibibytes, seconds) = (limits.memory >> 10, limits.time.as_secs().max(1));
    let memory = if CAN_LIMIT_MEMORY { format!("ulimit -d {kibibytes}; ") } else { String::new() };
    let script = format!("{{ ulimit -c 0; {memory}ulimit -t {seconds}; }} 2>/dev/null\n{line}");
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(script).process_group(0);
    command
}

#[cfg(windows)]
pub fn shell(line: &str, _: &Limits) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    command.args(["/D", "/S", "/C"]).raw_arg(format!("\"{line}\""));
    command
}

/// Whether this is the shell's exit code for a program that it cannot find or start.
pub fn means_not_found(code: i32) -> bool {
    if cfg!(windows) { code == 9009 } else { matches!(code, 126 | 127) }
}

/// Whether `cmd` cannot find the program of this line. It then exits with 1, as any program may.
pub fn is_unknown_to_cmd(line: &str) -> bool {
    const BUILT_IN: [&str; 11] =
        ["call", "cd", "chdir", "echo", "exit", "for", "if", "pushd", "set", "start", "type"];
    let line = line.trim_start_matches([' ', '@', '(']);
    let program = match line.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => line.split([' ', '\t', '<', '>', '|', '&']).next(),
    };
    let is_missing = |program: &str| {
        let is_its_own =
            program.contains('%') || BUILT_IN.iter().any(|it| it.eq_ignore_ascii_case(program));
        !program.is_empty() && !is_its_own && !is_on_path(program)
    };
    cfg!(windows) && program.is_some_and(is_missing)
}

/// Whether the shell would find it. `cmd` also looks in the current folder, and tries extensions.
pub fn is_on_path(program: &str) -> bool {
    let mut folders: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    let mut extensions = String::new();
    if cfg!(windows) {
        folders.push(".".into());
        extensions = format!(";{}", env::var("PATHEXT").unwrap_or(".COM;.EXE;.BAT;.CMD".into()));
    }
    let is_in = |folder: &PathBuf| {
        extensions.split(';').any(|it| folder.join(format!("{program}{it}")).is_file())
    };
    folders.iter().any(is_in)
}

/// Whether this is the shell's exit code for a program that a signal has ended.
pub fn means_a_crash(code: i32) -> bool {
    // On Windows, the code of an unhandled exception has its highest bit set.
    if cfg!(windows) { code < -0x3000_0000 } else { (129..=159).contains(&code) }
}

impl Drop for Process {
    fn drop(&mut self) {
        // One that has left the group is found through its parent, so that must still be alive.
        #[cfg(target_os = "linux")]
        if matches!(self.0.try_wait(), Ok(None)) {
            family::end_descendants(self.0.id());
        }
        #[cfg(unix)]
        {
            use nix::sys::signal::{Signal, killpg};
            let _ = killpg(nix::unistd::Pid::from_raw(self.0.id().cast_signed()), Signal::SIGKILL);
        }
        #[cfg(windows)]
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("taskkill")
                .args(["/F", "/T", "/PID", &self.0.id().to_string()])
                .output();
        }
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// From now on, a descendant whose parent ends becomes tristack's child. Only Linux can do that.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_child_subreaper(true);
}

/// Ends every process that tristack has started or adopted. No [`Process`] may be in use.
pub fn end_orphans() {
    #[cfg(target_os = "linux")]
    family::end_children();
}

pub fn scratch_folder() -> Result<TempDir, Obstacle> {
    TempDir::with_prefix("tristack-").map_err(obstacle("cannot make a scratch folder"))
}

pub fn obstacle(what: &str) -> impl Fn(io::Error) -> Obstacle {
    move |cause| {
        let message = format!("{what}: {cause}");
        Obstacle::new(message.split(" (os error").next().unwrap_or(&message))
    }
}

/// An error once the user has asked to stop. From the first call on, a signal no longer ends
/// tristack at once, since it has processes and files to clear away.
pub fn heed_interruption() -> Result<(), Obstacle> {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    let flag = FLAG.get_or_init(|| {
        let flag = Arc::default();
        let mut signals = signal_hook::consts::TERM_SIGNALS.to_vec();
        #[cfg(unix)]
        signals.extend((!ignores_hangup()).then_some(signal_hook::consts::SIGHUP));
        for signal in signals {
            let _ = signal_hook::flag::register(signal, Arc::clone(&flag));
        }
        flag
    });
    if flag.load(Ordering::Relaxed) { Err(Obstacle::new("interrupted")) } else { Ok(()) }
}

/// Whether it runs under `nohup`. Where the system does not say, any output to a file counts as that.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    ignored.map_or(!io::stdout().is_terminal(), |mask| mask & 1 == 1)
}

/// `work` on each item, on every core. The results are in the items' order.
pub fn in_parallel<T: Sync, R: Send + Sync>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = std::sync::atomic::AtomicUsize::new(0);
    let take_items = || {
        while let at = next.fetch_add(1, Ordering::Relaxed)
            && let Some(item) = items.get(at)
        {
            results[at].get_or_init(|| work(item));
        }
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        for _ in 1..cores.min(items.len()) {
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, take_items);
        }
        take_items();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
