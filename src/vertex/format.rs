//! How an attribute is stored.

/// What the bits of one component mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Float,
    Half,
    Unorm,
    Snorm,
    Uint,
    Sint,
}

/// Each row is a name that wgpu has too, the kind and the bits of a component, and the number of components.
macro_rules! formats {
    ($($name:ident: $kind:ident, $bits:literal, $count:literal, $doc:literal;)+) => {
        /// How an attribute is stored. These are wgpu's vertex formats, but for those of 64 bits.
        ///
        /// An integer must be [flat](crate::Interpolation::Flat). The others are interpolated as floats, and rounded
        /// to the nearest value that the format has.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = $doc] $name,)+
        }

        impl Format {
            pub(crate) fn kind(self) -> Kind {
                match self { $(Self::$name => Kind::$kind,)+ }
            }

            pub(crate) fn component_bits(self) -> u32 {
                match self { $(Self::$name => $bits,)+ }
            }

            pub(crate) fn component_count(self) -> usize {
                match self { $(Self::$name => $count,)+ }
            }

            pub(crate) fn to_wgpu(self) -> wgpu::VertexFormat {
                match self { $(Self::$name => wgpu::VertexFormat::$name,)+ }
            }

            pub(crate) fn from_wgpu(format: wgpu::VertexFormat) -> Option<Self> {
                match format {
                    $(wgpu::VertexFormat::$name => Some(Self::$name),)+
                    _ => None,
                }
            }
        }
    };
}

formats! {
    Float32: Float, 32, 1, "One `f32`.";
    Float32x2: Float, 32, 2, "Two `f32`.";
    Float32x3: Float, 32, 3, "Three `f32`.";
    Float32x4: Float, 32, 4, "Four `f32`.";
    Unorm8x4: Unorm, 8, 4, "Four bytes, each standing for 0 to 1.";
    Uint32: Uint, 32, 1, "One 32-bit integer. It serves for either sign.";
    Float16: Half, 16, 1, "One half float.";
    Float16x2: Half, 16, 2, "Two half floats.";
    Float16x4: Half, 16, 4, "Four half floats.";
    Unorm8: Unorm, 8, 1, "One 8-bit number from 0 to 1.";
    Unorm8x2: Unorm, 8, 2, "Two 8-bit numbers from 0 to 1.";
    Snorm8: Snorm, 8, 1, "One 8-bit number from -1 to 1.";
    Snorm8x2: Snorm, 8, 2, "Two 8-bit numbers from -1 to 1.";
    Snorm8x4: Snorm, 8, 4, "Four 8-bit numbers from -1 to 1.";
    Unorm16: Unorm, 16, 1, "One 16-bit number from 0 to 1.";
    Unorm16x2: Unorm, 16, 2, "Two 16-bit numbers from 0 to 1.";
    Unorm16x4: Unorm, 16, 4, "Four 16-bit numbers from 0 to 1.";
    Snorm16: Snorm, 16, 1, "One 16-bit number from -1 to 1.";
    Snorm16x2: Snorm, 16, 2, "Two 16-bit numbers from -1 to 1.";
    Snorm16x4: Snorm, 16, 4, "Four 16-bit numbers from -1 to 1.";
    Unorm8x4Bgra: Unorm, 8, 4, "[`Self::Unorm8x4`], with blue first.";
    Unorm10_10_10_2: Unorm, 10, 4, "Four numbers from 0 to 1, in one word.";
    Uint8: Uint, 8, 1, "One unsigned 8-bit integer.";
    Uint8x2: Uint, 8, 2, "Two unsigned 8-bit integers.";
    Uint8x4: Uint, 8, 4, "Four unsigned 8-bit integers.";
    Sint8: Sint, 8, 1, "One signed 8-bit integer.";
    Sint8x2: Sint, 8, 2, "Two signed 8-bit integers.";
    Sint8x4: Sint, 8, 4, "Four signed 8-bit integers.";
    Uint16: Uint, 16, 1, "One unsigned 16-bit integer.";
    Uint16x2: Uint, 16, 2, "Two unsigned 16-bit integers.";
    Uint16x4: Uint, 16, 4, "Four unsigned 16-bit integers.";
    Sint16: Sint, 16, 1, "One signed 16-bit integer.";
    Sint16x2: Sint, 16, 2, "Two signed 16-bit integers.";
    Sint16x4: Sint, 16, 4, "Four signed 16-bit integers.";
    Uint32x2: Uint, 32, 2, "Two unsigned 32-bit integers.";
    Uint32x3: Uint, 32, 3, "Three unsigned 32-bit integers.";
    Uint32x4: Uint, 32, 4, "Four unsigned 32-bit integers.";
    Sint32: Sint, 32, 1, "One signed 32-bit integer.";
    Sint32x2: Sint, 32, 2, "Two signed 32-bit integers.";
    Sint32x3: Sint, 32, 3, "Three signed 32-bit integers.";
    Sint32x4: Sint, 32, 4, "Four signed 32-bit integers.";
}

impl Format {
    pub(crate) fn size_bytes(self) -> u32 {
        self.to_wgpu().size() as u32
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self.kind(), Kind::Uint | Kind::Sint)
    }

    /// The width of one component in bits. The last component of [`Self::Unorm10_10_10_2`] has what is left of the
    /// word.
    pub(crate) fn width(self, component: usize) -> u32 {
        self.component_bits().min(32 - component as u32 * self.component_bits() % 32)
    }

    /// The stored number that stands for 1.
    pub(crate) fn unit(self, component: usize) -> f32 {
        match self.kind() {
            Kind::Unorm => ((1 << self.width(component)) - 1) as f32,
            Kind::Snorm => ((1 << (self.width(component) - 1)) - 1) as f32,
            _ => 1.0,
        }
    }

    /// The number that a component stores. A normalised component is not divided by its unit, so the result is exact.
    pub(crate) fn decode(self, component: usize, bits: u32) -> f32 {
        let spare: u32 = 32 - self.width(component);
        let signed = || ((bits << spare) as i32 >> spare) as f32;
        match self.kind() {
            Kind::Float => f32::from_bits(bits),
            Kind::Half => half::f16::from_bits(bits as u16).to_f32(),
            Kind::Unorm | Kind::Uint => bits as f32,
            // The two lowest numbers both stand for -1.
            Kind::Snorm => signed().max(-self.unit(component)),
            Kind::Sint => signed(),
        }
    }

    /// The inverse of [`Self::decode`], for the formats that interpolate. Bits above the component's may be set.
    pub(crate) fn encode(self, component: usize, value: f32) -> u32 {
        let unit: f32 = self.unit(component);
        let nearest = |least: f32| (value.clamp(least, unit) + 0.5).floor() as i32 as u32;
        match self.kind() {
            Kind::Half => half::f16::from_f32(value).to_bits().into(),
            Kind::Unorm => nearest(0.0),
            Kind::Snorm => nearest(-unit),
            Kind::Float | Kind::Uint | Kind::Sint => value.to_bits(),
        }
    }
}
