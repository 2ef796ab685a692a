// The code that `write` and `refine` share in high precision. A vertex is written in rounds, one for each field. Round
// 0 writes its position, with the same code.

// One bit for the side that starts at each vertex of which an estimate is unsure. The two rings of a cutaway share the
// bits. The last word of a piece's record takes them from `write` to `refine`.
var<private> unsure_vertices: u32;

fn field_of_round(round: u32) -> Field {
    if round == 0u {
        return plain_field(4u, false, false);
    }
    return load_field(round - 1u);
}

// How many of a field's four components are blended.
fn blended_count(field: Field) -> u32 {
    let count = select(packed_count(field.packing), field.word_count, field.packing == 0u);
    return select(count, 0u, field.is_flat || field.is_corners);
}

// What a new vertex takes from the source's corners in one round.
struct Mean {
    values: Triple,
    // What each corner's weight is multiplied by: 1, or its w for a linear attribute.
    factors: vec3u,
}

fn component_of(mean: Mean, i: u32) -> vec3u {
    return vec3u(mean.values.a[i], mean.values.b[i], mean.values.c[i]);
}

fn with_component(value: vec4u, i: u32, component: u32) -> vec4u {
    return select(value, vec4u(component), vec4u(0, 1, 2, 3) == vec4u(i));
}

fn mean_of_round(round: u32) -> Mean {
    if round == 0u {
        return Mean(source.positions, vec3u(ONE));
    }
    let field = field_of_round(round);
    let ws = bitcast<vec3u>(source_ws());
    return Mean(load_field_values(field), select(vec3u(ONE), ws, field.is_linear));
}

fn store_round(part: RingPart, k: u32, round: u32, words: vec4u, is_new: bool) {
    if round == 0u {
        let on_planes = select(0u, frustum_sides_at(part.ring, k), is_new);
        store_ring_position(part, k, words, on_planes);
    } else {
        store_field_words(vertex_of(part, k), field_of_round(round), words);
    }
}
