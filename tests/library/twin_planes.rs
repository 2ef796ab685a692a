//! Planes that are within rounding of each other. They make corners whose signs are hard to find, and very short sides
//! that the two rings of a cutaway can merge differently. Neither may turn a triangle over or lose one.

use crate::support::*;
use wgpu_clip::{Mesh, Volume};

/// A triangle in clip space, a user plane that is added to the frustum, and the planes of a cutaway.
struct Case {
    plane: [f32; 4],
    cutaway: [[f32; 4]; 4],
    corners: [[f32; 4]; 3],
}

const CASES: [Case; 8] = [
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
    Case {
        plane: [9.909372e-9, 1.9999999, 8.2840526e-9, 1.2650198e-8],
        cutaway: [
            [-1.0, -0.5, 0.5, 0.5],
            [-1.9999322, -0.9999767, 0.999921, 1.000045],
            [0.0, 1.0, 0.0, 0.0],
            [1.000085, -6.91078e-5, -3.7093447e-5, 0.9999093],
        ],
        corners: [
            [-0.2877369, -3.9268215e-9, 1.0687551, 1.068755],
            [1.6009965, -2.9371078, -0.5353466, 0.8725978],
            [1.7920427, 1.3043251, -0.21121609, 0.48312217],
        ],
    },
    Case {
        plane: [-1.9999843, 1.9999992, -7.6342565e-7, -2.4771816e-6],
        cutaway: [
            [0.0, 0.0, 0.0, 1.0],
            [-1.1920457e-6, -2.2020677e-6, 5.008134e-8, 1.0000014],
            [-1.0, 1.0, 0.0, 0.0],
            [1.0000001, -1.7076276e-8, 6.832245e-9, 1.0],
        ],
        corners: [
            [-54699.25, 115820.77, -0.7594127, 1.0],
            [127647.39, -101773.59, 1.6854477, 1.0],
            [-128258.805, 64612.82, -0.56305856, 1.0],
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

/// Checks one triangle where rounding may decide whether anything is kept.
#[track_caller]
fn assert_one_checks(corners: [[f32; 4]; 3], volume: &Volume) {
    for result in both(&rich(), tagged(), &Mesh::new(&random::dress(&corners, 1)), volume) {
        assert_eq!(result.stats().input, 1);
    }
}

fn frustum_with(planes: &[[f32; 4]]) -> Volume {
    planes.iter().copied().fold(Volume::clip_space(), Volume::with_plane)
}

#[test]
fn a_cutaway_whose_corner_rounds_to_the_eye_is_not_filled_in() {
    let corners = [
        [1.7656665, -1.8973715, 1e-45, 1.8973716],
        [0.61657, -0.17124009, 0.0, 0.1712401],
        [-2.4746823, 2.368473, 0.0, -2.368473],
    ];
    let cutaway = Volume::everything().with_plane([0.5, 0.0, 0.0, 1.0]).with_plane([0.0, 0.5, 0.5, 1.0]);
    assert_one_checks(corners, &Volume::clip_space().with_cutaway(cutaway));
}

#[test]
fn opposite_planes_that_overlap_by_a_few_ulp_leave_no_sliver_off_the_triangle() {
    let corners = [
        [-0.255697, 0.9577608, -0.073273, -0.9577608],
        [0.9119532, -1.4367816, -0.8682182, 1.4367816],
        [-1.3901396, 0.86666584, 1.1110396, -0.8666658],
    ];
    let planes = [
        [-1.9999999, 1.9999992, -4.4005066e-8, 1.9999999],
        [2.4580648e-5, -1.0000018, 2.3625986e-5, 1.0000267],
        [-6.3699743e-9, 1.0, -1.21700054e-8, 0.9999998],
        [-0.99999684, 2.088016e-6, 1.8610277e-7, -1.0000017],
        [1.0, -3.10964e-10, -1.6852472e-9, 0.99999994],
    ];
    assert_one_checks(corners, &frustum_with(&planes));
}

/// In each case a corner is on the wrong side of a plane by less than twice the precision of `f32` can tell.
#[test]
fn planes_an_ulp_apart_that_meet_at_a_corner_leave_the_right_triangles() {
    let corners = [
        [1.7678008, 1.3945465, -0.9796805, -1.3945466],
        [-0.08204651, -1.5477978, -0.8876436, 0.082046635],
        [-1.4721754, 1.418201, 1.2376227, 1.4721744],
    ];
    let planes = [
        [-3.462797e-8, -2.7096865e-9, 1.0, -1.185741e-8],
        [-1.3320458e-7, 1.9999995, -2.8962663e-7, 1.9999996],
        [1.0000001, 1.5486089e-7, -8.376429e-8, 1.0000005],
    ];
    assert_one_is_cut_correctly(corners, &frustum_with(&planes));

    let corners = [[1.0, 0.0, -1.0, 2.0], [-4.0, 1.0, -0.0, 1.0], [3.0, -1.0, 1.0, 1.0]];
    let planes = [
        [-1.0000001, 1.0, -8.8504226e-10, 1.0000001],
        [-1.0, 1.0000004, 1.0427713e-7, 0.99999994],
        [-1.0, 1.0, -1.1356104e-7, 0.99999994],
    ];
    assert_one_is_cut_correctly(corners, &frustum_with(&planes));
}
