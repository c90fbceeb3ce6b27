//! The Hull-Dobell theorem.

use crate::generators::Lcg;
use num_integer::Integer;

/// Whether the generator visits all `m` states from every seed.
pub fn has_full_period(Lcg { a, c, m }: Lcg) -> bool {
    let below = (a + m - 1) % m;
    // No prime occurs in m more than 64 times, so all divide a - 1 just when m divides its 64th
    // power. That saves factoring m.
    let power = (0..6).fold(below, |power, _| power * power % m);
    c.gcd(&m) == 1 && power == 0 && (m % 4 != 0 || below % 4 == 0)
}
