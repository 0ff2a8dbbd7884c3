//! The type of a format string, such as `int -> string -> 'a` for `"%d: %s"`.

use super::{Typed, Typer};
use crate::ocaml::types::predefined::{BOOL, CHAR, FLOAT, FORMAT, INT, STRING};
use crate::ocaml::types::{DeclarationId, Ty};
use crate::syntax::{Error, Span};

/// What one conversion takes.
#[derive(Clone, Copy)]
enum Argument {
    Plain(DeclarationId),
    /// `%a`: a printer, and a value for it.
    Printed,
    /// `%t`: a printer alone.
    Printer,
}

impl Typer {
    pub(super) fn format(&mut self, text: &[u8], span: Span) -> Typed<Ty> {
        let [channel, printed, reader, result] = [(); 4].map(|()| self.types.variable());
        let mut function = result;
        for argument in self.format_arguments(text, span)?.into_iter().rev() {
            let parameter = match argument {
                Argument::Plain(id) => self.types.named(id, &[]),
                Argument::Printer => self.types.arrow(channel, printed),
                Argument::Printed => {
                    let value = self.types.variable();
                    function = self.types.arrow(value, function);
                    let rest = self.types.arrow(value, printed);
                    self.types.arrow(channel, rest)
                }
            };
            function = self.types.arrow(parameter, function);
        }
        Ok(self.types.named(FORMAT, &[function, channel, printed, reader, reader, result]))
    }

    fn format_arguments(&self, mut text: &[u8], span: Span) -> Typed<Vec<Argument>> {
        let mut arguments = Vec::new();
        while let Some(at) = text.iter().position(|&byte| byte == b'%') {
            let after = &text[at + 1..];
            let (options, rest) = after.split_at(
                after.iter().take_while(|byte| b"_-+ #.*0123456789".contains(byte)).count(),
            );
            let own =
                match rest {
                    [b'l' | b'L' | b'n', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] => {
                        return Err(
                            self.unsupported(span, "a format for `Int32`, `Int64` or `Nativeint`")
                        );
                    }
                    [letter @ (b'(' | b'{' | b'r'), ..] => {
                        return Err(self
                            .unsupported(span, &format!("the conversion `%{}`", *letter as char)));
                    }
                    [b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'l' | b'L' | b'n' | b'N', ..] => {
                        Some(Argument::Plain(INT))
                    }
                    [b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H', ..] => {
                        Some(Argument::Plain(FLOAT))
                    }
                    [b's' | b'S' | b'[', ..] => Some(Argument::Plain(STRING)),
                    [b'c' | b'C', ..] => Some(Argument::Plain(CHAR)),
                    [b'b' | b'B', ..] => Some(Argument::Plain(BOOL)),
                    [b'a', ..] => Some(Argument::Printed),
                    [b't', ..] => Some(Argument::Printer),
                    [b'%' | b'!' | b'@' | b',', ..] => None,
                    _ => {
                        return Err(self
                            .bad_format(&text[at..text.len().min(at + options.len() + 2)], span));
                    }
                };
            text = &rest[1..];
            if rest[0] == b'[' {
                // The first character of a set stands for itself, even if it is `]`.
                let first = if text.starts_with(b"^") { 2 } else { 1 };
                let end = text.iter().skip(first).position(|&byte| byte == b']');
                text = &text[first + end.ok_or_else(|| self.bad_format(b"%[", span))? + 1..];
            }
            if !options.contains(&b'_') {
                arguments.extend(
                    options.iter().filter(|&&byte| byte == b'*').map(|_| Argument::Plain(INT)),
                );
                arguments.extend(own);
            }
        }
        Ok(arguments)
    }

    fn bad_format(&self, conversion: &[u8], span: Span) -> Error {
        let message = format!("`{}` is not a conversion of a format", conversion.escape_ascii());
        self.type_error(span, message).with_help("write `%%` for a per cent sign".to_owned())
    }
}
