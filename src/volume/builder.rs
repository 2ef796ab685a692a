//! The region that is kept.

use crate::math::matrix::{IDENTITY, Matrix};

/// The most planes that [`Volume::with_plane`] can add.
pub const MAX_USER_PLANES: usize = 8;

/// The number that is added to the id of each plane of a [cutaway](Volume::with_cutaway).
pub const FIRST_CUTAWAY_PLANE: u32 = 16;

/// The ids of user planes follow those of the sides.
pub(crate) const SIDE_COUNT: u32 = 6;

/// The most planes that are on together: six sides and the user's, or those of a volume and its cutaway.
pub(crate) const MAX_PLANES: usize = SIDE_COUNT as usize + MAX_USER_PLANES;

/// The plane through `point` that keeps the side to which `normal` points. The normal can have any length.
///
/// ```
/// assert_eq!(wgpu_clip::plane_through([0.0, 2.0, 0.0], [0.0, -1.0, 0.0]), [0.0, -1.0, 0.0, 2.0]); // y <= 2
/// ```
pub fn plane_through(point: [f32; 3], normal: [f32; 3]) -> [f32; 4] {
    let offset: f64 = point.into_iter().zip(normal).map(|(along, share)| f64::from(along) * f64::from(share)).sum();
    [normal[0], normal[1], normal[2], (0.0 - offset) as f32]
}

/// One of the six planes of a frustum or box. Its value is its plane id; user planes follow from 6.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// `-w <= x`.
    Left = 0,
    /// `x <= w`.
    Right = 1,
    /// `-w <= y`.
    Bottom = 2,
    /// `y <= w`.
    Top = 3,
    /// `0 <= z`, or `-w <= z`. With reversed depth this is the distant plane.
    Near = 4,
    /// `z <= w`.
    Far = 5,
}

/// The range of z in clip space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Depth {
    /// `0 <= z <= w`, as in WebGPU.
    #[default]
    ZeroToOne,
    /// `-w <= z <= w`, as in OpenGL.
    MinusOneToOne,
    /// No plane limits z.
    Unclipped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Frame {
    Matrix([[f32; 4]; 4]),
    Box { min: [f32; 3], max: [f32; 3] },
}

/// The region to keep: up to six sides and eight user planes, less any cutaway. Points on a plane are inside.
///
/// Mistakes, such as a NaN or a ninth user plane, are reported by the call that takes the volume.
///
/// ```
/// use wgpu_clip::Volume;
///
/// let lower_half = Volume::everything().with_plane([0.0, -1.0, 0.0, 0.5]); // y <= 0.5
/// assert_eq!(lower_half.planes()?, [(6, [0.0, -1.0, 0.0, 0.5])]);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Volume {
    pub(crate) frame: Frame,
    pub(crate) depth: Depth,
    /// A mask with one bit for each [`Side`] that is on.
    pub(crate) sides: u32,
    pub(crate) user_planes: Vec<[f32; 4]>,
    pub(crate) viewport: Option<([f32; 4], [f32; 2])>,
    /// The matrices of [`Self::in_model_space`], each with the number of user planes that came before it.
    pub(crate) models: Vec<(Matrix, usize)>,
    /// The cutaways. Validation refuses more than one.
    pub(crate) cutaways: Vec<Volume>,
}

impl Volume {
    /// The frustum of a matrix that takes input positions to clip space.
    /// The matrix is four columns, as glam's `to_cols_array_2d` gives them.
    pub fn from_matrix(columns: [[f32; 4]; 4]) -> Self {
        Self {
            frame: Frame::Matrix(columns),
            depth: Depth::default(),
            sides: (1 << SIDE_COUNT) - 1,
            user_planes: Vec::new(),
            viewport: None,
            models: Vec::new(),
            cutaways: Vec::new(),
        }
    }

    /// The frustum itself, for positions that are already in clip space.
    pub fn clip_space() -> Self {
        Self::from_matrix(IDENTITY)
    }

    /// A box with exactly these faces. For culling and clip space it is seen from +z, with y up.
    pub fn from_box(min: [f32; 3], max: [f32; 3]) -> Self {
        Self { frame: Frame::Box { min, max }, ..Self::clip_space() }
    }

    /// A volume with no planes, which is the starting point for a section cut.
    pub fn everything() -> Self {
        Self { sides: 0, ..Self::clip_space() }
    }

    /// Keeps only `a*x + b*y + c*z + d*w >= 0`, in the space of the input positions.
    #[must_use]
    pub fn with_plane(mut self, plane: [f32; 4]) -> Self {
        self.user_planes.push(plane);
        self
    }

    /// Also removes all that `cutaway` would keep: a corner, a wedge or a box.
    ///
    /// The two may have 14 planes between them. The ids of the cutaway's start at [`FIRST_CUTAWAY_PLANE`].
    /// It does not take polygons or negative w.
    ///
    /// ```
    /// use wgpu_clip::{Mesh, Options, VertexLayout, Volume, reference};
    ///
    /// let corner = Volume::everything().with_plane([1.0, 0.0, 0.0, -1.0]).with_plane([0.0, 1.0, 0.0, -1.0]);
    /// let floor: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
    /// let (layout, options) = (VertexLayout::xyz(12, 0), Options::new().with_outlines(true));
    /// let notched = reference::clip(&layout, options, &Mesh::new(&floor), &Volume::everything().with_cutaway(corner))?;
    /// assert_eq!((notched.primitives().len(), notched.outline().len()), (4, 2));
    /// # Ok::<(), wgpu_clip::Error>(())
    /// ```
    #[must_use]
    pub fn with_cutaway(mut self, cutaway: Self) -> Self {
        self.cutaways.push(cutaway);
        self
    }

    /// A volume that keeps just what this one removes. It has the same camera, and this volume as its
    /// [cutaway](Self::with_cutaway).
    #[must_use]
    pub fn inverted(self) -> Self {
        self.without_planes().with_cutaway(self)
    }

    /// Sets the range of z.
    #[must_use]
    pub fn with_depth(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    /// Switches one side off.
    #[must_use]
    pub fn without(self, side: Side) -> Self {
        Self { sides: self.sides & !(1 << side as u32), ..self }
    }

    /// Sets the target of [`Space::Viewport`](crate::Space::Viewport), as `RenderPass::set_viewport`
    /// takes it: `[x, y, width, height]` in pixels, and the least and greatest depth.
    #[must_use]
    pub fn with_viewport(self, rectangle: [f32; 4], depth_range: [f32; 2]) -> Self {
        Self { viewport: Some((rectangle, depth_range)), ..self }
    }

    /// Expresses this region in a model's space, given the affine matrix from that space to the volume's.
    ///
    /// A [`Scene`](crate::Scene) cuts each instance by exactly these planes. Faces keep their winding, so under a
    /// matrix that mirrors, front and back change places.
    #[must_use]
    pub fn in_model_space(mut self, model_to_world: [[f32; 4]; 4]) -> Self {
        self.models.push((model_to_world, self.user_planes.len()));
        self.cutaways = self.cutaways.into_iter().map(|cutaway| cutaway.in_model_space(model_to_world)).collect();
        self
    }

    /// A volume with this one's camera, and no planes.
    pub(crate) fn without_planes(&self) -> Self {
        let models = self.models.iter().map(|&(matrix, _)| (matrix, 0)).collect();
        Self { sides: 0, user_planes: Vec::new(), models, cutaways: Vec::new(), ..self.clone() }
    }

    /// An upper bound on the number of planes, including the cutaway's.
    pub(crate) fn plane_count(&self) -> usize {
        let of_cutaways: usize = self.cutaways.iter().map(Self::plane_count).sum();
        (self.sides.count_ones() as usize + self.user_planes.len() + of_cutaways).min(MAX_PLANES)
    }
}

/// Lets a single volume be passed where a slice of volumes is expected.
impl AsRef<[Volume]> for Volume {
    fn as_ref(&self) -> &[Volume] {
        std::slice::from_ref(self)
    }
}
