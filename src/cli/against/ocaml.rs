//! The real `ocaml` toplevel, with `driver.ml` loaded, in a scratch folder.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::process::{self, Limits, POLL, Process, obstacle};
use crate::against::{Mishap, Obstacle, OcamlProcess, PHRASE, Reply};

const DRIVER: &str = include_str!("driver.ml");
const COMMAND: &str = "ocaml -noinit -noprompt -nopromptcont -w -a";
/// What the driver says when it is ready.
const GREETING: &str = "tristack is ready";

/// The driver stops code that computes for too long. Code that waits is given this much more.
const GRACE: Duration = Duration::from_secs(4);
const TIME_TO_START: Duration = Duration::from_secs(30);
const TIME_FOR_A_FILE: Duration = Duration::from_secs(120);
const MAX_LINE: u64 = 1 << 22;

pub struct RealOcaml {
    /// It comes first, so that the process is gone before its folder is removed.
    session: Option<Conversation>,
    folder: TempDir,
    limits: Limits,
    /// What a new process must load to be as the last one was.
    loaded: Vec<(Vec<u8>, Duration)>,
    has_printed: bool,
    started: Instant,
}

struct Conversation {
    /// Dropping it ends the process.
    _process: Process,
    requests: ChildStdin,
    answers: Receiver<String>,
}

impl RealOcaml {
    /// `max_time` is the user's limit for one program, which lengthens that for the file.
    pub fn new(memory: u64, max_time: Option<Duration>) -> Result<RealOcaml, Obstacle> {
        let limits = Limits {
            memory,
            time: TIME_FOR_A_FILE.max(max_time.unwrap_or_default().saturating_mul(1000)),
        };
        if !process::is_on_path("ocaml") {
            let help = "install OCaml, with `apt install ocaml-nox` or `brew install ocaml` for example; with opam, run `eval $(opam env)`";
            return Err(Obstacle::new("there is no `ocaml` on the path").with_help(help));
        }
        let folder = process::scratch_folder()?;
        let session = Some(Conversation::start(folder.path(), &limits)?);
        Ok(RealOcaml {
            session,
            folder,
            limits,
            loaded: Vec::new(),
            has_printed: false,
            started: Instant::now(),
        })
    }

    fn revive(&mut self) -> Result<(), Obstacle> {
        if self.started.elapsed() > self.limits.time {
            let cause = format!("its check needs more than {} s", self.limits.time.as_secs());
            return Err(
                Obstacle::new(cause).with_help("--without leaves out a constructor that is slow")
            );
        }
        if self.session.is_none() {
            self.session = Some(Conversation::start(self.folder.path(), &self.limits)?);
            for (code, limit) in self.loaded.clone() {
                self.send_code(&code, limit)?;
            }
        }
        Ok(())
    }

    fn send_code(&mut self, code: &[u8], limit: Duration) -> Result<Reply, Obstacle> {
        fs::write(self.folder.path().join(PHRASE), code)
            .map_err(obstacle("cannot write to the scratch folder"))?;
        Ok(self.ask("load", limit, "")?.0)
    }

    /// The reply, and whether the code printed. A process that does not answer is ended.
    fn ask(&mut self, verb: &str, limit: Duration, rest: &str) -> Result<(Reply, bool), Obstacle> {
        let Some(mut session) = self.session.take() else {
            return Ok((Reply::Mishap(Mishap::Crash), false));
        };
        let request = format!("{verb} {} {rest}\n", limit.as_secs_f64());
        // If the process is gone, the missing answer says so.
        let _ = session.requests.write_all(request.as_bytes());
        let line = match session.next_line(limit.saturating_mul(8).saturating_add(GRACE))? {
            Ok(line) => line,
            Err(mishap) => return Ok((Reply::Mishap(mishap), false)),
        };
        let mut words = line.splitn(3, ' ');
        let [ending, printed, text] = std::array::from_fn(|_| words.next().unwrap_or_default());
        let text = text.replace('\0', "\n");
        let reply = match ending.trim_end_matches("-and-gone") {
            "value" => Reply::Value(text),
            "exception" => Reply::Exception(text),
            "loop" => Reply::Mishap(Mishap::Loop),
            "stack" => Reply::Mishap(Mishap::StackOverflow),
            "memory" => Reply::Mishap(Mishap::OutOfMemory),
            "exit" => Reply::Mishap(Mishap::Exit),
            "input" => Reply::Mishap(Mishap::Input),
            _ => return Ok((Reply::Mishap(Mishap::Crash), false)),
        };
        self.session = (!ending.ends_with("-and-gone")).then_some(session);
        Ok((reply, printed == "1"))
    }
}

impl OcamlProcess for RealOcaml {
    fn load(&mut self, code: &[u8], limit: Duration) -> Result<Reply, Obstacle> {
        self.revive()?;
        let reply = self.send_code(code, limit)?;
        if matches!(reply, Reply::Value(_)) {
            self.loaded.push((code.to_owned(), limit));
        }
        Ok(reply)
    }

    fn run(&mut self, program: &str, limit: Duration, apart: bool) -> Result<Reply, Obstacle> {
        self.revive()?;
        let (reply, has_printed) = self.ask(if apart { "fork" } else { "run" }, limit, program)?;
        self.has_printed |= has_printed;
        Ok(reply)
    }

    fn has_printed(&self) -> bool {
        self.has_printed
    }
}

impl Conversation {
    fn start(folder: &Path, limits: &Limits) -> Result<Conversation, Obstacle> {
        let failure = obstacle("cannot start ocaml");
        fs::write(folder.join("tristack_driver.ml"), DRIVER).map_err(&failure)?;
        let line = format!("{}{COMMAND} 2>&1", if cfg!(unix) { "exec " } else { "" });
        let mut command = process::shell(&line, limits);
        command
            .current_dir(folder)
            .env("TMPDIR", folder)
            .env("OCAML_COLOR", "never")
            .env_remove("OCAMLRUNPARAM");
        let mut process = Process(
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(&failure)?,
        );
        let (Some(requests), Some(output)) = (process.0.stdin.take(), process.0.stdout.take())
        else {
            return Err(Obstacle::new("cannot talk to ocaml"));
        };
        let (sender, answers) = mpsc::sync_channel(16);
        let read = move || lines(output).try_for_each(|line| sender.send(line));
        thread::Builder::new().spawn(read).map_err(&failure)?;
        let mut session = Conversation { _process: process, requests, answers };
        // Were the driver rejected, the toplevel would go on to the second line.
        let _ = session.requests.write_all(b"#use \"tristack_driver.ml\";;\n#quit;;\n");
        session.wait_for_greeting()?;
        Ok(session)
    }

    fn wait_for_greeting(&mut self) -> Result<(), Obstacle> {
        let mut said = Vec::new();
        while said.len() < 1000
            && let Ok(line) = self.next_line(TIME_TO_START)?
        {
            if line.ends_with(GREETING) {
                return Ok(());
            }
            said.push(line);
        }
        let help = "the check needs OCaml with its unix library, and a --max-memory of 64M or more";
        Err(Obstacle::new("ocaml does not start")
            .with_detail(&said[said.len().saturating_sub(12)..].join("\n"))
            .with_help(help))
    }

    fn next_line(&mut self, patience: Duration) -> Result<Result<String, Mishap>, Obstacle> {
        let started = Instant::now();
        while started.elapsed() < patience {
            process::heed_interruption()?;
            match self.answers.recv_timeout(POLL) {
                Ok(line) => return Ok(Ok(line)),
                Err(RecvTimeoutError::Disconnected) => return Ok(Err(Mishap::Crash)),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        Ok(Err(Mishap::Loop))
    }
}

fn lines(output: impl Read) -> impl Iterator<Item = String> {
    let mut output = BufReader::new(output);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        let length = output.by_ref().take(MAX_LINE).read_until(b'\n', &mut line).ok()?;
        (length > 0)
            .then(|| String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).to_owned())
    })
}
