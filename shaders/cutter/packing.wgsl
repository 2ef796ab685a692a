// Converts between the words of a field and the bits of up to four floats. Normalised numbers become whole ones, such
// as 0 to 255, which is exact. The conversions are written out, since the built-in functions may round either way.

// A packing is a kind, a number of components, the byte at which the first starts, and the bits of one. The kind is 0
// for floats, and any kind that is not named here is unsigned and normalised.
const SNORM = 2u;
const HALF = 3u;
const PACKING_COUNT_SHIFT = 2u;
const PACKING_BYTE_SHIFT = 5u;
const PACKING_BITS_SHIFT = 7u;

struct Lanes {
    // The bit at which each component starts, counting through two words.
    places: vec4u,
    // A mask of each component's width, or 0 if there is no such component.
    masks: vec4u,
}

fn packed_count(packing: u32) -> u32 {
    return (packing >> PACKING_COUNT_SHIFT) & 7u;
}

fn lanes_of(packing: u32) -> Lanes {
    let bits = packing >> PACKING_BITS_SHIFT;
    let places = 8u * ((packing >> PACKING_BYTE_SHIFT) & 3u) + vec4u(0, 1, 2, 3) * bits;
    let widths = min(vec4u(bits), 32u - places % 32u);
    return Lanes(places, select(vec4u(0), (vec4u(1) << widths) - 1u, vec4u(0, 1, 2, 3) < vec4u(packed_count(packing))));
}

// The bits of the first word that are the field's own.
fn own_bits(packing: u32) -> u32 {
    let lanes = lanes_of(packing);
    let own = select(lanes.masks << (lanes.places % 32u), vec4u(0), lanes.places >= vec4u(32));
    return select(dot(own, vec4u(1)), 0xffffffffu, packing == 0u);
}

// The exponents' biases differ by this.
const HALF_BIAS = 112u << 23u;
const HALF_INFINITY = 0x7c00u;

fn from_half(halves: vec4u) -> vec4u {
    let size = halves & vec4u(0x7fff);
    let normal = (size << vec4u(13)) + select(vec4u(HALF_BIAS), vec4u(2u * HALF_BIAS), size >= vec4u(HALF_INFINITY));
    let subnormal = bitcast<vec4u>(vec4f(size) * 0x1p-24f);
    return select(normal, subnormal, size < vec4u(0x400)) | ((halves & vec4u(0x8000)) << vec4u(16));
}

// Rounds to the nearest, ties to even.
fn to_half(bits: u32) -> u32 {
    const MIN_NORMAL = HALF_BIAS + (1u << 23u);
    let size = bits & 0x7fffffffu;
    let normal = (size - HALF_BIAS + 0xfffu + ((size >> 13u) & 1u)) >> 13u;
    let subnormal = u32(round(bitcast<f32>(min(size, MIN_NORMAL)) * 0x1p24f));
    let finite = select(min(normal, HALF_INFINITY), subnormal, size < MIN_NORMAL);
    return select(finite, 0x7e00u, size > 0x7f800000u) | ((bits >> 16u) & 0x8000u);
}

fn unpack(words: vec4u, packing: u32) -> vec4u {
    if !PACKED_FIELDS {
        return words;
    }
    let kind = packing & 3u;
    let lanes = lanes_of(packing);
    let raw = (select(words.xxxx, words.yyyy, lanes.places >= vec4u(32)) >> (lanes.places % 32u)) & lanes.masks;
    // The two lowest signed numbers both stand for -1.
    let most = lanes.masks / 2u;
    let signed = max(vec4i(raw & most) - vec4i(raw & ~most), -vec4i(most));
    let whole = bitcast<vec4u>(vec4f(select(vec4i(raw), signed, kind == SNORM)));
    return select(select(whole, from_half(raw), kind == HALF), words, kind == 0u);
}

fn pack(values: vec4u, packing: u32) -> vec4u {
    let kind = packing & 3u;
    let lanes = lanes_of(packing);
    var words = select(vec4u(0), values, kind == 0u);
    if PACKED_FIELDS {
        for (var i = 0u; i < packed_count(packing); i++) {
            let most = f32(select(lanes.masks[i], lanes.masks[i] / 2u, kind == SNORM));
            let limited = clamp(bitcast<f32>(values[i]), select(0.0, -most, kind == SNORM), most);
            let whole = bitcast<u32>(i32(floor(wgpu_clip_pin(limited) + 0.5)));
            let placed = (select(whole, to_half(values[i]), kind == HALF) & lanes.masks[i]) << (lanes.places[i] % 32u);
            words |= select(vec4u(placed, 0, 0, 0), vec4u(0, placed, 0, 0), lanes.places[i] >= 32u);
        }
    }
    return words;
}
