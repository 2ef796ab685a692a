//! Cutaways that have a plane within rounding of one of the volume's. The two rings of a piece can then disagree about
//! a very short side, which must not turn a triangle over or lose one.

use crate::support::*;
use wgpu_clip::{Mesh, Volume};

/// A triangle in clip space, a user plane that is added to the frustum, and the planes of a cutaway.
struct Case {
    plane: [f32; 4],
    cutaway: [[f32; 4]; 4],
    corners: [[f32; 4]; 3],
}

const CASES: [Case; 6] = [
    Case {
        plane: [1.9400715, -0.5811777, -0.3808667, 1.8896602],
        cutaway: [
            [-1.2405262, -1.9991595, 0.53309715, 1.028939],
            [-1.2408508, -1.9988574, 0.5330393, 1.0289783],
            [1.9400713, -0.5811777, -0.3808667, 1.8896602],
            [1.0000583, 3.66323e-5, -7.560601e-6, 0.99998677],
        ],
        corners: [
            [-137520.53, -68898.06, -0.66777325, 1.0],
            [-116796.83, 16428.145, 0.17940915, 1.0],
            [88809.71, 14124.434, 0.3628484, 1.0],
        ],
    },
    Case {
        plane: [-0.5000299, -1.0000226, 2.7025306e-5, 0.49998832],
        cutaway: [
            [-1.0, 0.0, 0.0, 0.0],
            [-1.0000001, -2.9194059e-8, 7.13372e-9, 1.164808e-8],
            [-0.5, -1.0, 0.0, 0.5],
            [1.0, 5.4390444e-8, -9.482434e-8, 0.9999999],
        ],
        corners: [
            [2174.732, -1911.9683, 0.11839008, 1.0],
            [-4179.693, -211.83652, -0.2887578, 1.0],
            [2620.0723, 892.7312, 1.7323489, 1.0],
        ],
    },
    Case {
        plane: [1.2280523e-9, 0.9999999, -0.4999999, 1.0],
        cutaway: [
            [-1.0, 0.5, 0.5, 0.5],
            [-1.0002829, 0.5002372, 0.50028294, 0.49982753],
            [0.0, 1.0, -0.5, 1.0],
            [1.0000011, -2.2505347e-7, -1.5626747e-6, 1.0000018],
        ],
        corners: [
            [-2.6060393, -1.914371, 0.74772525, 0.7477252],
            [1.7823725, 1.0160155, -0.27848607, -0.278486],
            [-2.827989, -2.106175, 0.07140505, 1.247245],
        ],
    },
    Case {
        plane: [-0.99999994, 0.99999994, -1.0, 8.422747e-9],
        cutaway: [
            [-0.5, -1.0, 0.5, 0.0],
            [-0.49999544, -1.0000043, 0.49999332, -5.130216e-7],
            [-1.0, 1.0, -1.0, 0.0],
            [1.9999993, -8.5701686e-7, 1.0472279e-6, 1.9999994],
        ],
        corners: [
            [-1.4743456, -1.7668924, 0.9096658, 0.90966576],
            [1.6690764, 0.9329617, 0.95458686, 1.0592073],
            [-1.8817768, -0.4164338, -0.7468417, -0.7468417],
        ],
    },
    Case {
        plane: [-0.99999994, 6.7976146e-8, -0.99999994, 1.9999999],
        cutaway: [
            [0.0, 1.0, 0.5, 0.5],
            [-6.2049135e-9, 1.9999996, 1.0000004, 0.99999994],
            [-0.5, 0.0, -0.5, 1.0],
            [1.0000005, -4.704588e-6, -1.2740371e-6, 1.0000015],
        ],
        corners: [[1.0, -3.0, -1.0, -0.0], [4.0, 2.0, 2.0, 1.0], [-4.0, 2.0, -0.0, 0.0]],
    },
    Case {
        plane: [0.5000001, -0.50000006, -4.254619e-11, 1.0],
        cutaway: [
            [-1.0, -1.0, 0.0, 0.0],
            [-1.0000001, -0.99999994, 2.2151633e-8, -1.9801753e-8],
            [0.5, -0.5, 0.0, 1.0],
            [1.0000013, -2.6499108e-6, 3.110303e-6, 0.99999756],
        ],
        corners: [
            [7429.922, 9097.22, 1.1839881, 1.0],
            [10448.995, 5097.066, 1.5552616, 1.0],
            [-8045.8433, -7732.138, -0.36969757, 1.0],
        ],
    },
];

/// Clips one triangle on the GPU and in the reference, and checks each result.
#[track_caller]
fn assert_one_is_cut_correctly(corners: [[f32; 4]; 3], volume: &Volume) {
    let options = tagged().with_outlines(true).with_edge_flags(true);
    for result in both(&rich(), options, &Mesh::new(&random::dress(&corners, 1)), volume) {
        assert_eq!(result.stats().clipped, 1);
    }
}

#[test]
fn a_cutaway_that_hugs_the_volume_leaves_the_right_triangles() {
    for case in CASES {
        let cutaway = case.cutaway.into_iter().fold(Volume::everything(), Volume::with_plane);
        let volume = Volume::clip_space().with_plane(case.plane).with_cutaway(cutaway);
        assert_one_is_cut_correctly(case.corners, &volume);
    }
}

#[test]
fn a_cutaway_that_shares_a_plane_with_the_volume_can_touch_a_piece_at_one_corner() {
    let corners = [[2.0, 3.0, -1.0, 0.0], [-2.0, -2.0, -1.0, 2.0], [-3.0, -4.0, 2.0, 1.0]];
    let cutaway = Volume::everything().with_plane([1.0, -1.0, -1.0, 0.0]).with_plane([0.0, 1.0, 0.0, 1.0]);
    assert_one_is_cut_correctly(corners, &Volume::clip_space().with_cutaway(cutaway));
}
