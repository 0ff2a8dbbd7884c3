//! The notebook, as the rest of the command sees it: where output goes, and input comes from.

use std::io::{self, BufRead, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{process, thread};

use serde_json::{Value, json};

use super::protocol::{Incoming, Request};
use crate::cli::console;
use crate::cli::streams::{self, Diversion, Stream};
use crate::memory::Size;
use crate::syntax::Error;

/// Output is sent this often. Jupyter drops messages that come by the thousand.
const TICK: Duration = Duration::from_millis(50);

/// A loop that prints for ever would otherwise freeze the browser, and leave a notebook that cannot
/// be saved.
const MAX_CELL_OUTPUT: usize = 2 << 20;

pub struct Frontend {
    unsent: Mutex<Unsent>,
    inputs: Mutex<Receiver<String>>,
    /// It stays raised until the next request, while each run lowers the console's own flag.
    is_interrupted: AtomicBool,
}

struct Unsent {
    stream: Stream,
    bytes: Vec<u8>,
    /// All that the cell has printed, sent or not.
    cell_bytes: usize,
}

impl Frontend {
    /// Takes over the standard streams, and gives the requests as they come.
    pub fn connect() -> io::Result<(&'static Frontend, Receiver<Request>)> {
        let ((request_sender, requests), (input_sender, inputs)) =
            (mpsc::channel(), mpsc::channel());
        let frontend: &Frontend = Box::leak(Box::new(Frontend {
            unsent: Mutex::new(Unsent { stream: Stream::Out, bytes: Vec::new(), cell_bytes: 0 }),
            inputs: Mutex::new(inputs),
            is_interrupted: AtomicBool::new(false),
        }));
        thread::Builder::new().spawn(move || frontend.listen(&request_sender, &input_sender))?;
        thread::Builder::new().spawn(|| frontend.tick())?;
        streams::divert(frontend);
        Ok((frontend, requests))
    }

    /// Sends an event, after the output that came before it.
    pub fn send(&self, event: &Value) {
        let mut unsent = locked(&self.unsent);
        unsent.send_all();
        emit(event);
    }

    /// Ends a request, with the fields of its answer.
    pub fn finish(&self, mut answer: Value) {
        answer["event"] = "done".into();
        locked(&self.unsent).cell_bytes = 0;
        locked(&self.inputs).try_iter().for_each(drop);
        self.send(&answer);
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Relaxed)
    }

    fn listen(&self, requests: &Sender<Request>, inputs: &Sender<String>) {
        for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
            match Incoming::read(&line) {
                Incoming::Request(request) => {
                    self.set_interrupted(false);
                    let _ = requests.send(request);
                }
                Incoming::Input(text) => drop(inputs.send(text)),
                Incoming::Interrupt => self.set_interrupted(true),
            }
        }
        // Nobody is left to stop a cell that runs for ever.
        process::exit(0);
    }

    fn set_interrupted(&self, is_interrupted: bool) {
        let _against_the_tick = locked(&self.unsent);
        self.is_interrupted.store(is_interrupted, Relaxed);
        console::interruption().store(is_interrupted, Relaxed);
    }

    fn tick(&self) {
        loop {
            thread::sleep(TICK);
            let mut unsent = locked(&self.unsent);
            unsent.send_whole_characters();
            if self.is_interrupted() {
                console::interruption().store(true, Relaxed);
            }
        }
    }
}

impl Diversion for Frontend {
    fn write(&self, stream: Stream, bytes: &[u8]) {
        let mut unsent = locked(&self.unsent);
        let Some(room) = MAX_CELL_OUTPUT.checked_sub(unsent.cell_bytes) else { return };
        if unsent.stream != stream {
            unsent.send_all();
            unsent.stream = stream;
        }
        unsent.bytes.extend(&bytes[..bytes.len().min(room)]);
        unsent.cell_bytes += bytes.len();
        if bytes.len() > room {
            unsent.send_all();
            let most = Size(MAX_CELL_OUTPUT as u64);
            let text =
                format!("\nThis cell has printed {most}. What more it prints is not shown.\n");
            emit(&json!({ "event": "stderr", "text": text }));
        }
    }

    fn reply(&self, text: &[u8]) {
        let text = String::from_utf8_lossy(text);
        self.send(&json!({ "event": "reply", "text": text.trim_end_matches('\n') }));
    }

    fn error(&self, error: &Error, shown: &str) {
        let (kind, message) = (error.kind().to_string(), error.message());
        self.send(&json!({ "event": "error", "kind": kind, "message": message, "text": shown }));
    }

    fn read_line(&self) -> io::Result<Vec<u8>> {
        if !self.is_interrupted() {
            self.send(&json!({ "event": "input" }));
        }
        while !self.is_interrupted() {
            match locked(&self.inputs).recv_timeout(TICK) {
                Ok(line) => return Ok(line.into_bytes()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(Vec::new()),
            }
        }
        Err(io::Error::other("Interrupted"))
    }
}

impl Unsent {
    fn send_all(&mut self) {
        self.send(self.bytes.len());
    }

    /// A program may print the bytes of one character at different times.
    fn send_whole_characters(&mut self) {
        let broken_end = self.bytes.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.send(self.bytes.len() - broken_end);
    }

    fn send(&mut self, length: usize) {
        if length > 0 {
            let name = if self.stream == Stream::Out { "stdout" } else { "stderr" };
            emit(&json!({ "event": name, "text": String::from_utf8_lossy(&self.bytes[..length]) }));
            self.bytes.drain(..length);
        }
    }
}

/// If the other side is gone, so is standard input, and that ends the process.
fn emit(event: &Value) {
    let _ = io::stdout().write_all(format!("{event}\n").as_bytes());
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
