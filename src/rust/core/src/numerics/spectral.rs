//! The spectral test, in exact arithmetic: LLL reduction, then a search of every vector that could
//! be shorter.

use crate::generators::Lcg;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

type Vector = Vec<BigInt>;

/// A shortest non-zero `v` with `v[0] + v[1] a + v[2] a^2 + ... = 0 mod m`, whose first non-zero
/// entry is positive. The generator's tuples lie on planes normal to `v`, `1 / |v|` apart.
/// The dimension must be from 2 to about 6.
pub fn shortest_dual_vector(Lcg { a, m, .. }: Lcg, dimension: usize) -> Vec<i64> {
    let mut basis = vec![vec![BigInt::ZERO; dimension]; dimension];
    basis[0][0] = m.into();
    let mut power = 1;
    for (i, row) in basis.iter_mut().enumerate().skip(1) {
        power = power * a % m;
        (row[0], row[i]) = (-BigInt::from(power), 1.into());
    }
    let shape = reduce(&mut basis);
    let mut best = basis[0].clone();
    search(
        &basis,
        &shape,
        &mut vec![BigInt::ZERO; dimension],
        dimension,
        BigRational::zero(),
        &mut best,
    );
    // Its length is at most about the square root of m.
    let entries: Vec<i64> = best.iter().filter_map(ToPrimitive::to_i64).collect();
    let sign = entries.iter().find(|&&x| x != 0).map_or(1, |x| x.signum());
    entries.iter().map(|x| sign * x).collect()
}

fn dot(u: &Vector, v: &Vector) -> BigRational {
    u.iter().zip(v).map(|(x, y)| x * y).sum::<BigInt>().into()
}

/// The Gram-Schmidt form of a basis: `mu[i][j]` is how much of orthogonal vector `j` is in basis
/// vector `i`, and `norms` are the orthogonal vectors' squared lengths.
#[derive(Default)]
struct Shape {
    mu: Vec<Vec<BigRational>>,
    norms: Vec<BigRational>,
}

impl Shape {
    /// Works out row `i` from the rows before it, and drops those after.
    fn update(&mut self, basis: &[Vector], i: usize) {
        self.mu.truncate(i);
        self.norms.truncate(i);
        let overlap = |u: &[BigRational], v: &[BigRational]| -> BigRational {
            u.iter()
                .zip(v)
                .zip(&self.norms)
                .map(|((x, y), norm)| x * y * norm)
                .sum()
        };
        let mut row = Vec::new();
        for j in 0..i {
            row.push((dot(&basis[i], &basis[j]) - overlap(&row, &self.mu[j])) / &self.norms[j]);
        }
        let norm = dot(&basis[i], &basis[i]) - overlap(&row, &row);
        self.mu.push(row);
        self.norms.push(norm);
    }
}

/// The reduction of Lenstra, Lenstra and Lovász, with delta = 3/4.
fn reduce(basis: &mut [Vector]) -> Shape {
    let delta = BigRational::new(3.into(), 4.into());
    let (mut shape, mut i) = (Shape::default(), 0);
    while i < basis.len() {
        shape.update(basis, i);
        for j in (0..i).rev() {
            let multiple = shape.mu[i][j].round().to_integer();
            if !multiple.is_zero() {
                basis[i] = basis[i]
                    .iter()
                    .zip(&basis[j])
                    .map(|(x, y)| x - y * &multiple)
                    .collect();
                shape.update(basis, i);
            }
        }
        if i > 0 && shape.norms[i] < (&delta - shape.mu[i][i - 1].pow(2)) * &shape.norms[i - 1] {
            basis.swap(i, i - 1);
            i -= 1;
        } else {
            i += 1;
        }
    }
    shape
}

/// Tries every choice of the first `open` coefficients that might beat `best`. The later
/// coefficients are fixed, and contribute `length` to the squared length.
fn search(
    basis: &[Vector],
    shape: &Shape,
    coefficients: &mut Vector,
    open: usize,
    length: BigRational,
    best: &mut Vector,
) {
    let Some(i) = open.checked_sub(1) else {
        if !length.is_zero() {
            let entry = |j| {
                basis
                    .iter()
                    .zip(&*coefficients)
                    .map(|(row, x)| x * &row[j])
                    .sum()
            };
            *best = (0..basis.len()).map(|j: usize| entry(j)).collect();
        }
        return;
    };
    let centre: BigRational = (open..basis.len())
        .map(|j| -&shape.mu[j][i] * &coefficients[j])
        .sum();
    let floor = centre.floor().to_integer();
    for (mut x, step) in [(floor.clone(), -1), (floor + 1, 1)] {
        loop {
            let longer = &length + (&centre - &x).pow(2) * &shape.norms[i];
            if longer >= dot(best, best) {
                break;
            }
            coefficients[i] = x.clone();
            search(basis, shape, coefficients, i, longer, best);
            x += step;
        }
    }
}
