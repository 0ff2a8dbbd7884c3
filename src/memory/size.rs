//! Amounts of memory, as people write them.

use std::fmt;
use std::str::FromStr;

/// The memory limit unless another is asked for.
pub const DEFAULT_MAX_MEMORY: u64 = 4 << 30;

const UNITS: [(char, u64); 4] = [('T', 1 << 40), ('G', 1 << 30), ('M', 1 << 20), ('K', 1 << 10)];

/// A number of bytes that reads and prints as `512M` or `1.5G`, in powers of 1024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub u64);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match UNITS.into_iter().find(|&(_, unit)| self.0 >= unit) {
            Some((letter, unit)) if self.0.is_multiple_of(unit) => {
                write!(f, "{}{letter}", self.0 / unit)
            }
            Some((letter, unit)) => write!(f, "{:.1}{letter}", self.0 as f64 / unit as f64),
            None => write!(f, "{}B", self.0),
        }
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let upper = text.trim().to_ascii_uppercase();
        let bare = upper.strip_suffix("IB").or(upper.strip_suffix('B')).unwrap_or(&upper);
        let (number, unit) = UNITS
            .into_iter()
            .find_map(|(letter, unit)| Some((bare.strip_suffix(letter)?, unit)))
            .unwrap_or((bare, 1));
        match number.trim().parse::<f64>().map(|count| count * unit as f64) {
            Ok(bytes) if bytes.is_finite() && bytes >= 1.0 => Ok(Size(bytes as u64)),
            _ => Err("expected a size above zero, such as 512M or 16G"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Size;

    #[test]
    fn sizes_read_and_print() {
        for (text, printed) in [("512M", "512M"), ("16gb", "16G"), ("1.5GiB", "1.5G"), ("9", "9B")]
        {
            assert_eq!(text.parse::<Size>().unwrap().to_string(), printed);
        }
        for text in ["", "0", "-1M", "lots", "inf", "1X"] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }
}
