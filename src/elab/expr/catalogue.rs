//! The named instances in scope, filed by their outlines, so that a search looks only at those that may fit.
//!
//! It holds one list at a time. The next differs from it at its end, and only that part is filed anew.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::outline::{Head, Outline, Way};
use crate::elab::Elab;
use crate::scope::ast::{Instances, Name, Sealing};
use crate::term::Def;
use crate::unify::Unifier;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shelf {
    /// The type has metas, so its outline is made for each search.
    Unsettled,
    Unknown,
    /// The instances of a class that are filed under a mark at this spot, or that have no mark.
    Spot(Def, Option<Spot>),
    Mark(Def, Spot, Head),
}

/// A way, and the head one step before its end.
type Spot = (Way, Option<Head>);

struct Row<'a> {
    /// The list that ends in this instance.
    list: Instances<'a>,
    name: Name<'a>,
    def: Def,
    shelves: [Option<Shelf>; 2],
}

#[derive(Default)]
pub(crate) struct Catalogue<'a> {
    rows: Vec<Row<'a>>,
    /// Places in `rows`, in order.
    shelves: FxHashMap<Shelf, Vec<u32>>,
    /// The spots at which instances of each class have been filed.
    spots: FxHashMap<Def, SmallVec<[Spot; 4]>>,
    outlines: FxHashMap<Def, Outline>,
}

impl<'a> Catalogue<'a> {
    fn shelf(&self, shelf: Shelf) -> &[u32] {
        self.shelves.get(&shelf).map_or(&[], Vec::as_slice)
    }

    fn truncate(&mut self, count: usize) {
        for shelf in self.rows.drain(count..).flat_map(|row| row.shelves).flatten() {
            self.shelves.entry(shelf).or_default().pop();
        }
    }

    fn push(&mut self, list: Instances<'a>, name: Name<'a>, def: Def) {
        let shelves = match self.outlines.get(&def) {
            None => [Some(Shelf::Unsettled), None],
            Some(Outline::Variable) => [None, None],
            Some(Outline::Unknown) => [Some(Shelf::Unknown), None],
            // The rarest of its marks tells it from most others.
            Some(&Outline::Class(class, ref marks)) => {
                let placed = marks.0.iter().map(|&(way, head)| ((way, marks.at(way >> 8)), head));
                match placed.min_by_key(|&(spot, head)| self.shelf(Shelf::Mark(class, spot, head)).len()) {
                    Some((spot, head)) => {
                        let spots = self.spots.entry(class).or_default();
                        spots.extend(Some(spot).filter(|spot| !spots.contains(spot)));
                        [Some(Shelf::Spot(class, Some(spot))), Some(Shelf::Mark(class, spot, head))]
                    }
                    None => [Some(Shelf::Spot(class, None)), None],
                }
            }
        };
        for shelf in shelves.into_iter().flatten() {
            self.shelves.entry(shelf).or_default().push(self.rows.len() as u32);
        }
        self.rows.push(Row { list, name, def, shelves });
    }

    /// In order. It leaves out no row that may solve the goal.
    fn places_for(&self, goal: &Outline) -> Vec<u32> {
        let mut places = [self.shelf(Shelf::Unsettled), self.shelf(Shelf::Unknown)].concat();
        match *goal {
            Outline::Unknown => return (0..self.rows.len() as u32).collect(),
            Outline::Variable => {}
            Outline::Class(class, ref marks) => {
                places.extend(self.shelf(Shelf::Spot(class, None)));
                for &spot @ (way, above) in self.spots.get(&class).into_iter().flatten() {
                    places.extend(match (marks.at(way), above.zip(marks.at(way >> 8))) {
                        (_, Some((this, that))) if this != that => &[],
                        (Some(head), _) => self.shelf(Shelf::Mark(class, spot, head)),
                        (None, _) => self.shelf(Shelf::Spot(class, Some(spot))),
                    });
                }
            }
        }
        places.sort_unstable();
        places
    }
}

impl<'a> Elab<'a> {
    /// Those of the instances that are worth trying on a goal, in order.
    pub(super) fn named_candidates(&mut self, instances: Instances<'a>, goal: &Outline) -> Vec<(Name<'a>, Def)> {
        self.file_instances(instances);
        let mut found = Vec::new();
        for place in self.catalogue.places_for(goal) {
            let Row { name, def, .. } = self.catalogue.rows[place as usize];
            let may_solve = match self.catalogue.outlines.get(&def) {
                Some(outline) => outline.may_solve(goal),
                None => {
                    let ty = self.eval().type_of_def(def);
                    let ty = self.eval().zonk(ty);
                    self.outline(ty).may_solve(goal)
                }
            };
            found.extend(may_solve.then_some((name, def)));
        }
        found
    }

    fn file_instances(&mut self, mut list: Instances<'a>) {
        if let Some(&place) = self.catalogue.shelf(Shelf::Unsettled).first()
            && self.settle_outline(self.catalogue.rows[place as usize].def)
        {
            self.catalogue.truncate(place as usize);
        }
        let mut new = Vec::new();
        while let Some((name, earlier)) = list.split_last()
            && self.catalogue.rows.get(earlier.count()).is_none_or(|row| row.list != list)
        {
            new.push((list, name));
            list = earlier;
        }
        self.catalogue.truncate(list.count());
        for (list, name) in new.into_iter().rev() {
            let def = self.eval().sig.handle(name.def);
            self.settle_outline(def);
            self.catalogue.push(list, name, def);
        }
    }

    /// Keeps the outline of an instance if that holds for every later search, and tells whether there is one.
    fn settle_outline(&mut self, instance: Def) -> bool {
        if !self.catalogue.outlines.contains_key(&instance) {
            let ty = self.eval().type_of_def(instance);
            let ty = self.eval().zonk(ty);
            if self.view().has_meta(ty) || self.solver.is_speculating() {
                return false;
            }
            let outline = self.with_sealing(Sealing::default(), |elab| elab.outline(ty));
            self.catalogue.outlines.insert(instance, outline);
        }
        true
    }
}
