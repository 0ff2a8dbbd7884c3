//! One process of the command, and its output so far.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use super::line;
use crate::against::Obstacle;
use crate::against::command::{End, Ran};
use crate::cli::against::process::{self, Limits, POLL, Process, obstacle};

/// Its output goes to files, which never block as pipes do. Dropping it ends the process.
pub struct Running {
    pub process: Process,
    pub stdout: Stream,
    pub stderr: Stream,
    folder: TempDir,
    line: String,
}

/// What has been printed and not yet taken.
pub struct Stream {
    file: File,
    pub bytes: Vec<u8>,
}

/// Where the command finds its programs.
#[derive(Clone, Copy)]
pub enum Input<'t> {
    Standard(&'t str),
    File(&'t str),
    Pipe,
}

impl Running {
    /// It runs in the current folder, where the paths in its line lead.
    pub fn start(line: &str, limits: &Limits, input: Input) -> Result<Running, Obstacle> {
        process::heed_interruption()?;
        Running::start_in(process::scratch_folder()?, line, limits, input)
            .map_err(obstacle("cannot run it"))
    }

    fn start_in(folder: TempDir, line: &str, limits: &Limits, input: Input) -> io::Result<Running> {
        let program = folder.path().join("program.txt");
        if let Input::Standard(text) | Input::File(text) = input {
            fs::write(&program, text)?;
        }
        let (mut line, stdin) = match input {
            Input::Standard(_) => (line.to_owned(), File::open(&program)?.into()),
            Input::File(_) => (line::with_file(line, &program), Stdio::null()),
            Input::Pipe => (line.to_owned(), Stdio::piped()),
        };
        if cfg!(unix) {
            // A shell that made way for `setsid` would seem to have ended, and lose its children.
            line += "\n\nexit $?";
        }
        let (stdout, for_stdout) = Stream::at(&folder.path().join("stdout"))?;
        let (stderr, for_stderr) = Stream::at(&folder.path().join("stderr"))?;
        let mut command = process::shell(&line, limits);
        command.env("TMPDIR", folder.path()).stdin(stdin).stdout(for_stdout).stderr(for_stderr);
        Ok(Running { process: Process(command.spawn()?), stdout, stderr, folder, line })
    }

    /// Reads what is new, and says how the process has ended if it has.
    pub fn look(&mut self, max_output: u64) -> Result<Option<End>, Obstacle> {
        let status = self.process.0.try_wait().map_err(obstacle("cannot wait for it"))?;
        process::heed_interruption()?;
        if self.stdout.read(max_output) | self.stderr.read(max_output) {
            return Ok(Some(End::Flood));
        }
        match status.map(|status| status.code()) {
            None => Ok(None),
            Some(Some(code))
                if process::means_not_found(code)
                    || (code == 1 && process::is_unknown_to_cmd(&self.line)) =>
            {
                let said = String::from_utf8_lossy(&self.stderr.bytes);
                Err(Obstacle::new("the shell cannot find or start the command").with_detail(&said))
            }
            Some(Some(code)) if !process::means_a_crash(code) => Ok(Some(End::Exit(code))),
            Some(_) => Ok(Some(End::Signal)),
        }
    }

    /// Takes the output that has been read.
    pub fn take(&mut self, end: End) -> Ran {
        // The folder's name differs each time, and so would seem to be news.
        let folder = self.folder.path().to_string_lossy();
        let text = |stream: &mut Stream| {
            let mut bytes = std::mem::take(&mut stream.bytes);
            if end == End::Flood
                && let Some(last_whole_line) = bytes.iter().rposition(|&byte| byte == b'\n')
            {
                bytes.truncate(last_whole_line);
            }
            String::from_utf8_lossy(&bytes).replace(&*folder, "$TMPDIR")
        };
        Ran { end, stdout: text(&mut self.stdout), stderr: text(&mut self.stderr) }
    }
}

/// The longer a wait has lasted, the less often it looks.
pub fn pause(waited: Duration) {
    thread::sleep((waited / 16).clamp(POLL / 100, POLL));
}

impl Stream {
    /// A new stream, and the file to which the process writes.
    fn at(path: &Path) -> io::Result<(Stream, File)> {
        let writer = File::options().create(true).append(true).open(path)?;
        Ok((Stream { file: File::open(path)?, bytes: Vec::new() }, writer))
    }

    /// Says whether there is more than `most`.
    fn read(&mut self, most: u64) -> bool {
        let room = (most + 1).saturating_sub(self.bytes.len() as u64);
        // What cannot be read counts as not printed.
        let _ = (&self.file).take(room).read_to_end(&mut self.bytes);
        self.bytes.len() as u64 > most
    }

    pub fn find(&self, text: &str) -> Option<usize> {
        self.bytes.windows(text.len()).position(|window| window == text.as_bytes())
    }
}
