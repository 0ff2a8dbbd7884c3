//! The untyped target: one `Main.il`, with a static method for each phrase and each function.
//!
//! Every value is an `object`. An activation record is an `object[]` on the heap, laid out as
//! [`Resolution`](crate::analysis::resolve::Resolution) says.

mod method;
mod size;

use super::phrase::Phrase;
use super::{File, check_text_size};
use crate::syntax::Error;

const SUPPORT: [&str; 5] = [
    include_str!("records.il"),
    include_str!("operators.il"),
    include_str!("checks.il"),
    include_str!("host.il"),
    include_str!("limits.il"),
];

pub fn compile(phrases: &[Phrase]) -> Result<Vec<File>, Error> {
    let mut text = String::from(
        ".assembly extern mscorlib {}\n.assembly Main {}\n\n\
         .class public abstract sealed Program extends [mscorlib]System.Object\n{\n",
    );
    for phrase in phrases {
        for record in phrase.names.records() {
            text += &method::write(phrase, record)?;
            check_text_size(text.len())?;
        }
    }
    text += &entry_point(phrases);
    text += "}\n\n// What follows is the same for every program.\n\n";
    text += &SUPPORT.join("\n");
    Ok(vec![File { name: "Main.il".to_owned(), text }])
}

fn entry_point(phrases: &[Phrase]) -> String {
    let run = |phrase: &Phrase| {
        let number = phrase.number;
        format!(
            "    ldftn object Program::phrase_{number}(int32)\n    call void Host::Run(native int)\n"
        )
    };
    let runs: String = phrases.iter().map(run).collect();
    let source = string(&phrases.first().map(Phrase::source_name).unwrap_or_default());
    format!(
        "  .method private static void Phrases()
  {{
{runs}    ret
  }}

  .method public static int32 Main()
  {{
    .entrypoint
    ldnull
    ldftn void Program::Phrases()
    newobj instance void [mscorlib]System.Threading.ThreadStart::.ctor(object, native int)
    ldstr {source}
    call int32 Host::Start(class [mscorlib]System.Threading.ThreadStart, string)
    ret
  }}
"
    )
}

/// The operand of an `ldstr`. Anything but plain ASCII goes as UTF-16 bytes, which need no escapes
/// and do not depend on the encoding that the assembler assumes.
fn string(text: &str) -> String {
    if text.chars().all(|c| matches!(c, ' '..='~') && !matches!(c, '"' | '\\')) {
        return format!("\"{text}\"");
    }
    let bytes = text.encode_utf16().flat_map(u16::to_le_bytes);
    format!("bytearray ({})", bytes.map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" "))
}
