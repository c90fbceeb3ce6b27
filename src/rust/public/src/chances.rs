//! Who wins or loses a lottery whatever the seed. The specification gives the method, under
//! "Who is sure of a place".

/// The most kinds of place for which this is worked out.
const MAX_KINDS: usize = 16;

/// An entrant's outcome over all seeds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Prospect {
    /// They win with every seed.
    Sure = 1,
    /// Neither of the others could be shown.
    Open = 0,
    /// They win with none.
    Hopeless = -1,
}

/// An entrant's priority, the lowest best, and a bit for each kind of place that they may have.
pub type Entrant = (i32, u32);

fn kinds_in(set: u32) -> impl Iterator<Item = usize> + Clone {
    (0..MAX_KINDS).filter(move |kind| set >> kind & 1 == 1)
}

/// Some entrants, as how many of them may have both of each two kinds.
#[derive(Clone, Copy, Default)]
struct Crowd {
    size: i64,
    both: [[i32; MAX_KINDS]; MAX_KINDS],
}

impl Crowd {
    fn add(&mut self, set: u32, count: i32) {
        self.size += i64::from(count);
        for i in kinds_in(set) {
            kinds_in(set).for_each(|j| self.both[i][j] += count);
        }
    }

    /// The least and the most places of each kind that they take, in any order, and the least and
    /// the most that are then left.
    fn take(&self, left: &[Range]) -> (Vec<Range>, Vec<Range>) {
        let both = |i: usize, j: usize| i64::from(self.both[i][j]);
        let (mut taken, mut after) = (Vec::<Range>::new(), Vec::new());
        for (j, &(least_left, most_left)) in left.iter().enumerate() {
            let (mut fewest, mut most) = (both(j, j), both(j, j));
            for (i, earlier) in taken.iter().enumerate() {
                fewest -= earlier.1.min(both(i, j));
                most -= (earlier.0 - (both(i, i) - both(i, j))).max(0);
            }
            let (fewest, most) = (fewest.max(0), most.max(0));
            taken.push((fewest.min(least_left), most.min(most_left)));
            after.push(((least_left - most).max(0), (most_left - fewest).max(0)));
        }
        (taken, after)
    }
}

type Range = (i64, i64);

/// Each entrant's prospect, where `places` has the count of each kind in the order of filling. What
/// is claimed is true. With two or more reserved kinds, some who are `Open` may not be.
pub fn prospects(entrants: &[Entrant], places: &[i64]) -> Vec<Prospect> {
    let mut found = vec![Prospect::Open; entrants.len()];
    if places.len() > MAX_KINDS {
        return found;
    }
    let mut order = Vec::from_iter(0..entrants.len());
    order.sort_unstable_by_key(|&i| entrants[i]);
    let total: i64 = places.iter().sum();
    let mut left = Vec::from_iter(places.iter().map(|&count| (count, count)));
    let (mut ahead, mut behind) = (0, Crowd::default());
    entrants.iter().for_each(|it| behind.add(it.1, 1));
    for rows in order.chunk_by(|&a, &b| entrants[a].0 == entrants[b].0) {
        // Places that nobody may have go to the best of the rest.
        let later: i64 = behind.take(&left).0.iter().map(|it| it.0).sum();
        let none_over = ahead + later >= total;
        let mut equals = Crowd::default();
        for &row in rows {
            equals.add(entrants[row].1, 1);
            behind.add(entrants[row].1, -1);
        }
        for alike in rows.chunk_by(|&a, &b| entrants[a] == entrants[b]) {
            let own = entrants[alike[0]].1;
            equals.add(own, -1);
            let prospect = if none_over && kinds_in(own).all(|j| left[j].1 == 0) {
                Prospect::Hopeless
            } else if wins_last(
                own,
                equals.take(&left).1,
                total - ahead - equals.size,
                &behind,
            ) {
                Prospect::Sure
            } else {
                Prospect::Open
            };
            equals.add(own, 1);
            alike.iter().for_each(|&row| found[row] = prospect);
        }
        (left, ahead) = (equals.take(&left).1, ahead + equals.size);
    }
    found
}

/// Whether an entrant who may have the kinds `own` surely wins, when those before them have `left`
/// these places, and `spare` is all places less those entrants.
fn wins_last(own: u32, mut left: Vec<Range>, spare: i64, behind: &Crowd) -> bool {
    if kinds_in(own).any(|j| left[j].0 > 0) {
        return true;
    }
    kinds_in(own).for_each(|j| left[j] = (0, 0));
    let later: i64 = behind.take(&left).0.iter().map(|it| it.1).sum();
    later.min(behind.size) < spare
}
