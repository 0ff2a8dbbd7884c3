//! The primitives for input and output, which all go through the host.

use std::io;

use super::sequences::room_for;
use super::{Call, Given, Gives, Stop};
use crate::runtime::{FileMode, Host};
use crate::syntax::ConstructorId;

const STANDARD_OUTPUT: u32 = 1;
const STANDARD_ERROR: u32 = 2;

/// For a host that takes only lines, the standard output that has no line end yet.
#[derive(Default)]
pub struct Channels {
    line: Vec<u8>,
}

impl Channels {
    /// Prints what is left as a line.
    pub fn finish_line(&mut self, host: &mut dyn Host) {
        if !self.line.is_empty() {
            self.print_line(host);
        }
    }

    pub fn bytes(&self) -> usize {
        self.line.capacity()
    }

    fn write_as_lines(&mut self, bytes: &[u8], host: &mut dyn Host) {
        for (number, part) in bytes.split(|&byte| byte == b'\n').enumerate() {
            if number > 0 {
                self.print_line(host);
            }
            self.line.extend_from_slice(part);
        }
    }

    fn print_line(&mut self, host: &mut dyn Host) {
        host.print(&String::from_utf8_lossy(&std::mem::take(&mut self.line)));
    }
}

pub fn write<C: Call>(call: &mut C) -> Gives<C> {
    let (channel, mut bytes) = (channel(call)?, room_for(call, call.string_length(1)?)?);
    call.with_bytes(&call.operand(1), |all| bytes.extend_from_slice(all));
    match (call.world().0.write(channel, &bytes), channel) {
        (Err(error), STANDARD_OUTPUT) if error.kind() == io::ErrorKind::Unsupported => {
            let unfinished = call.world().1.line.len();
            call.afford(2 * (unfinished + bytes.len()))?;
            let (host, channels) = call.world();
            channels.write_as_lines(&bytes, host);
        }
        (Err(error), STANDARD_ERROR) if error.kind() == io::ErrorKind::Unsupported => {}
        (written, _) => checked(call, written, b"")?,
    }
    Ok(Given::Unit)
}

pub fn flush<C: Call>(call: &mut C) -> Gives<C> {
    let channel = channel(call)?;
    let flushed = call.world().0.flush(channel);
    checked(call, flushed, b"").map(|()| Given::Unit)
}

pub fn read<C: Call>(call: &mut C) -> Gives<C> {
    let channel = channel(call)?;
    let bytes = call.world().0.read(channel);
    // The wait may have been long.
    call.spend(0)?;
    checked(call, bytes, b"").map(Given::Bytes)
}

pub fn close<C: Call>(call: &mut C) -> Gives<C> {
    let channel = channel(call)?;
    let closed = call.world().0.close(channel);
    checked(call, closed, b"").map(|()| Given::Unit)
}

pub fn open<C: Call>(call: &mut C) -> Gives<C> {
    let mode = match call.int(1)? {
        0 => FileMode::Read,
        1 => FileMode::Write,
        _ => FileMode::Append,
    };
    let mut path = room_for(call, call.string_length(0)? + 2)?;
    call.with_bytes(&call.operand(0), |all| path.extend_from_slice(all));
    let opened = call.world().0.open(&path, mode);
    path.extend(b": ");
    checked(call, opened, &path).map(|channel| Given::Int(channel.into()))
}

fn channel(call: &impl Call) -> Result<u32, Stop> {
    Ok(u32::try_from(call.int(0)?).unwrap_or(u32::MAX))
}

/// Raises `Sys_error` with the system's words, unless the host wants the run to stop.
fn checked<T>(call: &mut impl Call, result: io::Result<T>, prefix: &[u8]) -> Result<T, Stop> {
    result.or_else(|error| {
        call.spend(0)?;
        let text = error.to_string();
        let words = text.split(" (os error").next().unwrap_or_default();
        Err(Stop::Exception(ConstructorId::SYS_ERROR, Some([prefix, words.as_bytes()].concat())))
    })
}
