// Integers of 144, 288 and 432 bits. Limbs hold 12 bits, so sums of their products fit an i32 and
// carries can wait. After a carry every limb is in 0..4095 but the top one, which has the sign.
// There are no loops over limbs: drivers unroll them unreliably, and lavapipe caps their total.

const LIMB_BITS = 12u;
const LIMB_MASK = (1 << LIMB_BITS) - 1;
// How far below the largest product another may lie and still be exact, in bits.
const HEADROOM = 92;

// Parts of the bits of an f32.
const MANTISSA_BITS = 0x7fffffu;
const LEADING_ONE = 0x800000u;
const EXPONENT_OF_ONE = 127;

struct Wide {
    low: vec4i,
    mid: vec4i,
    high: vec4i,
}

struct Double {
    low: Wide,
    high: Wide,
}

struct Long {
    low: Wide,
    mid: Wide,
    high: Wide,
}

fn wide_is_zero(a: Wide) -> bool {
    return all((a.low | a.mid | a.high) == vec4i(0));
}

// a + b * factor, limb by limb.
fn wide_add(a: Wide, b: Wide, factor: i32) -> Wide {
    return Wide(a.low + b.low * factor, a.mid + b.mid * factor, a.high + b.high * factor);
}

fn wide_limb(a: Wide, place: i32) -> i32 {
    return select(select(a.low, a.mid, place >= 4), a.high, place >= 8)[place & 3];
}

// The place of the lowest limb that is not zero, or 12.
fn lowest_place(a: Wide) -> i32 {
    let places = vec4i(0, 1, 2, 3);
    let in_high = select(vec4i(12), places + 8, a.high != vec4i(0));
    let lowest = select(select(in_high, places + 4, a.mid != vec4i(0)), places, a.low != vec4i(0));
    return min(min(lowest.x, lowest.y), min(lowest.z, lowest.w));
}

// Moves every limb up one place. The top one is lost.
fn wide_up(a: Wide, lowest: i32) -> Wide {
    return Wide(vec4i(lowest, a.low.xyz), vec4i(a.low.w, a.mid.xyz), vec4i(a.mid.w, a.high.xyz));
}

fn carry_four(limbs: vec4i, carry: i32) -> vec4i {
    let x = limbs.x + carry;
    let y = limbs.y + (x >> LIMB_BITS);
    let z = limbs.z + (y >> LIMB_BITS);
    return vec4i(vec3i(x, y, z) & vec3i(LIMB_MASK), limbs.w + (z >> LIMB_BITS));
}

fn mask_top(limbs: vec4i) -> vec4i {
    return vec4i(limbs.xyz, limbs.w & LIMB_MASK);
}

fn wide_carry(a: Wide, carry: i32) -> Wide {
    let low = carry_four(a.low, carry);
    let mid = carry_four(a.mid, low.w >> LIMB_BITS);
    return Wide(mask_top(low), mask_top(mid), carry_four(a.high, mid.w >> LIMB_BITS));
}

fn wide_mask_top(a: Wide) -> Wide {
    return Wide(a.low, a.mid, mask_top(a.high));
}

fn double_carry(a: Double) -> Double {
    let low = wide_carry(a.low, 0);
    return Double(wide_mask_top(low), wide_carry(a.high, low.high.w >> LIMB_BITS));
}

// A carried `Double` in half the words: its low half in their low 16 bits, and its high half in the rest.
fn pack_double(a: Double) -> Wide {
    return wide_add(a.low, a.high, 0x10000);
}

fn low_half(packed: Wide) -> Wide {
    return Wide(packed.low & vec4i(0xffff), packed.mid & vec4i(0xffff), packed.high & vec4i(0xffff));
}

fn high_half(packed: Wide) -> Wide {
    return Wide(packed.low >> vec4u(16), packed.mid >> vec4u(16), packed.high >> vec4u(16));
}

fn long_carry(a: Long) -> Long {
    let low = wide_carry(a.low, 0);
    let rest = wide_carry(a.mid, low.high.w >> LIMB_BITS);
    return Long(wide_mask_top(low), wide_mask_top(rest), wide_carry(a.high, rest.high.w >> LIMB_BITS));
}

fn long_up(a: Long) -> Long {
    return Long(wide_up(a.low, 0), wide_up(a.mid, a.low.high.w), wide_up(a.high, a.mid.high.w));
}

fn long_add(a: Long, b: Long, factor: i32) -> Long {
    return Long(wide_add(a.low, b.low, factor), wide_add(a.mid, b.mid, factor), wide_add(a.high, b.high, factor));
}

fn long_sign(a: Long) -> i32 {
    return select(i32(!(wide_is_zero(a.low) && wide_is_zero(a.mid) && wide_is_zero(a.high))), -1, a.high.high.w < 0);
}

fn exponent_of(bits: u32) -> i32 {
    return i32((bits >> WGPU_CLIP_EXPONENT_SHIFT) & 255u);
}

fn exponents_of(bits: vec3u) -> vec3i {
    return vec3i((bits >> vec3u(WGPU_CLIP_EXPONENT_SHIFT)) & vec3u(255));
}

// The product of two floats, in the units that `reference/fixed_point.rs` defines.
struct Product {
    // The four limbs of the product's magnitude, before carrying, and the place of the lowest.
    columns: vec4i,
    place: u32,
    sign: i32,
}

fn product_of(a: u32, b: u32, top: i32) -> Product {
    let shift = HEADROOM + exponent_of(a) + exponent_of(b) - top;
    // Bits that fall below one unit come off the trailing zeros of a first, and then round b away from zero.
    let deficit = u32(max(-shift, 0));
    let mantissas = (vec2u(a, b) & vec2u(MANTISSA_BITS)) | vec2u(LEADING_ONE);
    let free = min(deficit, firstTrailingBit(mantissas.x));
    let lost = min(deficit - free, 24u);
    let x = mantissas.x >> free;
    let y = (mantissas.y + (1u << lost) - 1u) >> lost;

    let limb = u32(clamp(shift, 0, HEADROOM)) / LIMB_BITS;
    let bit = u32(clamp(shift, 0, HEADROOM)) - LIMB_BITS * limb;
    let parts = vec3u(x << bit, x >> (LIMB_BITS - bit), x >> (2u * LIMB_BITS - bit)) & vec3u(LIMB_MASK);
    let sign = select(select(1, -1, (a ^ b) >= WGPU_CLIP_SIGN_BIT), 0, exponent_of(a) == 0 || exponent_of(b) == 0);
    return Product(vec4i(vec4u(parts, 0) * (y & LIMB_MASK) + vec4u(0, parts) * (y >> LIMB_BITS)), limb, sign);
}

// One limb of a product whose columns are carried. The last column holds two limbs.
fn product_limb(product: Product, place: i32) -> i32 {
    let own = place - i32(product.place);
    let limb = (product.columns[clamp(own, 0, 3)] >> select(0u, LIMB_BITS, own == 4)) & LIMB_MASK;
    return select(0, limb * product.sign, u32(own) <= 4u);
}

// Moves a product's columns up to their place.
fn wide_product(product: Product) -> Wide {
    let limb = product.place;
    var columns = product.columns * product.sign;
    columns = select(columns, columns.wxyz, (limb & 1u) != 0u);
    columns = select(columns, columns.zwxy, (limb & 2u) != 0u);
    let second = select(vec4i(0), columns, vec4u(0, 1, 2, 3) < vec4u(limb & 3u));
    let first = columns - second;
    return Wide(
        select(vec4i(0), first, limb < 4u),
        select(first, second, limb < 4u),
        select(second, vec4i(0), limb < 4u),
    );
}
