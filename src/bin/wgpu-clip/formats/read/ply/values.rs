//! Decodes the numbers in the body of a PLY file, in any of its three encodings.

use crate::support::text;

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    pub fn named(name: &str) -> Result<Self, String> {
        Ok(match name {
            "char" | "int8" => Self::Signed(1),
            "uchar" | "uint8" => Self::Unsigned(1),
            "short" | "int16" => Self::Signed(2),
            "ushort" | "uint16" => Self::Unsigned(2),
            "int" | "int32" => Self::Signed(4),
            "uint" | "uint32" => Self::Unsigned(4),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return Err(format!("{} is no PLY type", text::quote(name))),
        })
    }

    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    /// A channel of a colour, scaled to run to 1 if the type tells its range.
    pub fn channel(self, value: f64) -> f32 {
        (match self {
            // Some tools call a byte `char`.
            Self::Signed(1) if value < 0.0 => (value + 256.0) / 255.0,
            Self::Signed(1) | Self::Unsigned(1) => value / 255.0,
            Self::Unsigned(2) => value / 65_535.0,
            _ => value,
        }) as f32
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Ascii,
    LittleEndian,
    BigEndian,
}

pub struct Values<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    pub encoding: Encoding,
}

impl Values<'_> {
    pub fn next(&mut self, scalar: Scalar) -> Result<f64, String> {
        const CUT_SHORT: &str = "the file is cut short";
        if self.encoding == Encoding::Ascii {
            let rest = self.bytes[self.at..].trim_ascii_start();
            let word = rest.split(u8::is_ascii_whitespace).next().filter(|word| !word.is_empty()).ok_or(CUT_SHORT)?;
            self.at = self.bytes.len() - rest.len() + word.len();
            // A property that is called a float often has more digits than one holds.
            return text::coordinate(&String::from_utf8_lossy(word));
        }
        let bytes = self.bytes.get(self.at..self.at + scalar.size()).ok_or(CUT_SHORT)?;
        self.at += bytes.len();
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits =
            if self.encoding == Encoding::BigEndian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        Ok(match scalar {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
        })
    }

    /// Whether the rest of the file is long enough for `count` records of these scalars.
    pub fn can_hold(&self, count: u64, scalars: impl Iterator<Item = Scalar>) -> bool {
        let each: usize = scalars.map(|scalar| if self.encoding == Encoding::Ascii { 1 } else { scalar.size() }).sum();
        count.saturating_mul(each as u64) <= (self.bytes.len() - self.at) as u64
    }

    pub fn place(&self) -> String {
        match self.encoding {
            Encoding::Ascii => {
                format!("line {}", 1 + self.bytes[..self.at].iter().filter(|&&byte| byte == b'\n').count())
            }
            _ => format!("byte {}", self.at),
        }
    }
}
