//! Pixels, and the rule by which two pictures are compared.

/// A channel may differ by this much, of 255, in pixels that count as equal.
const CHANNEL_TOLERANCE: u8 = 4;

/// An RGBA image with 8 bits to a channel.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({} x {})", self.width, self.height)
    }
}

impl Picture {
    /// A picture whose pixels `color` gives, by x and y from the top left.
    pub fn from_fn([width, height]: [u32; 2], color: impl Fn(u32, u32) -> [u8; 4]) -> Self {
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).map(|(x, y)| color(x, y)).collect();
        Self { width, height, pixels }
    }

    /// The width and the height.
    pub fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    /// All pixels, line by line from the top.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// One pixel. Past the edge it is transparent black.
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        if x < self.width && y < self.height {
            self.pixels[y as usize * self.width as usize + x as usize]
        } else {
            [0; 4]
        }
    }

    /// A picture that is red where the two pictures differ, and transparent elsewhere.
    ///
    /// A pixel differs if, in either picture, the other has no pixel within `radius` of it whose channels
    /// are all within 4 of 255. A radius of 1 forgives edges that a rasterizer snaps to the next pixel.
    pub fn difference(&self, other: &Self, radius: u32) -> Self {
        let finds = |color: [u8; 4], picture: &Self, x: u32, y: u32| -> bool {
            let around =
                |at: u32, size: u32| at.saturating_sub(radius)..at.saturating_add(radius).saturating_add(1).min(size);
            let matches = |near: [u8; 4]| (0..4).all(|i| near[i].abs_diff(color[i]) <= CHANNEL_TOLERANCE);
            around(y, picture.height).any(|y| around(x, picture.width).any(|x| matches(picture.pixel(x, y))))
        };
        Self::from_fn([self.width.max(other.width), self.height.max(other.height)], |x, y| {
            let same = finds(self.pixel(x, y), other, x, y) && finds(other.pixel(x, y), self, x, y);
            if same { [0; 4] } else { [255, 0, 0, 255] }
        })
    }

    /// How many pixels are not transparent black, which is what drawing starts from.
    pub fn covered_count(&self) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel != [0; 4]).count()
    }

    /// This picture with `right` beside it.
    #[must_use]
    pub fn beside(&self, right: &Self) -> Self {
        let size = [self.width + right.width, self.height.max(right.height)];
        Self::from_fn(size, |x, y| if x < self.width { self.pixel(x, y) } else { right.pixel(x - self.width, y) })
    }

    /// Writes the picture as a PNG file.
    ///
    /// # Errors
    ///
    /// Fails if the writer does.
    pub fn write_png(&self, writer: impl std::io::Write) -> std::io::Result<()> {
        let mut encoder = png::Encoder::new(writer, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}
