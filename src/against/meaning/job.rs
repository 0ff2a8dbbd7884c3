//! The jobs that a constructor of sets or dictionaries may have, and the names that tell them.

use std::fmt;

use super::model::Family;
use crate::against::finding::Requirement;
use crate::against::words::words;

/// Those that make a collection come first, since the others are tried on what they make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Job {
    Literal,
    Empty,
    Singleton,
    Insert,
    Union,
    Remove,
    Member,
    IsEmpty,
    Size,
    Clear,
    Subset,
    Intersection,
    Difference,
    Min,
    Max,
    ForAll,
    Exists,
    Filter,
    Map,
    Lookup,
    Update,
    KeepKeys,
    /// Some people read a filter of keys so.
    DropKeys,
    /// With a function of two parameters.
    Fold,
    /// The same, with a value to start from.
    FoldFrom,
    /// The sum of what a function of one parameter gives.
    FoldSum,
    /// Of a function of two parameters, which folds need.
    Call,
}

/// What an operand is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Collection,
    /// Of a set, or the value for a key.
    Item,
    Key,
    /// Those of a literal, written one after another.
    Members,
    Keys,
    Function,
    FunctionOfTwo,
}

/// Each job, its word in reports and for `--map`, and the names for it without their [`FILLERS`].
const NAMES: [(Job, &str, &str); 27] = [
    (Job::Literal, "literal", " new create crea make mk list from fromlist multi collection init"),
    (Job::Empty, "empty", " empty vuoto new create crea"),
    (Job::Singleton, "singleton", "singleton singletone single singoletto singolo"),
    (Job::Insert, "insert", "insert add put push ins inserisci aggiungi inserimento"),
    (Job::Union, "union", "union unione merge"),
    (Job::Remove, "remove", "remove delete rm del rem rimuovi elimina cancella rimozione"),
    (
        Job::Member,
        "member",
        "member mem in contains contain belongs belong has exists exist inside present \
         appartiene contiene appartenenza presente hash find",
    ),
    (Job::IsEmpty, "is-empty", "empty vuoto"),
    (Job::Size, "size", "size length len card cardinality cardinal cardinalita count"),
    (Job::Clear, "clear", "clear clr svuota"),
    (Job::Subset, "subset", "subset sub contains contained containsall included sottoinsieme"),
    (Job::Intersection, "intersection", "intersection intersect inter inters intersezione"),
    (Job::Difference, "difference", "difference diff dif differenza minus subtract"),
    (Job::Min, "min", "min minimum minimo"),
    (Job::Max, "max", "max maximum massimo"),
    (Job::ForAll, "for-all", "forall all every perogni"),
    (Job::Exists, "exists", "exists exist any esiste"),
    (Job::Filter, "filter", "filter filtra filtro"),
    (Job::Map, "map", "map iterate iter applyover apply applyall mappa itera"),
    (Job::Lookup, "lookup", " select lookup find search access show cerca"),
    (Job::Update, "update", "update modify replace edit modifica aggiorna"),
    (Job::KeepKeys, "keep-keys", "filter keep filtra filtro"),
    (Job::DropKeys, "drop-keys", "filter drop without removeall filtra filtro"),
    (Job::Fold, "fold", "fold reduce"),
    (Job::FoldFrom, "fold", "fold reduce"),
    (Job::FoldSum, "fold", "fold"),
    (Job::Call, "call", "call funcall binfuncall accfuncall funcallbin funcallacc apply applybin"),
];

/// Words that say nothing of the job. A name that has no others is the empty name above.
const FILLERS: &str = "e s my set sets eset insieme dict edict dic diz dictionary dizionario is of \
    to get check el elem element elemento item key val value exp op";

impl Job {
    pub fn all() -> impl Iterator<Item = Job> + Clone {
        NAMES.iter().map(|&(job, ..)| job)
    }

    /// The first job that a word of `--map` stands for.
    pub fn named(word: &str) -> Option<Job> {
        Job::all().find(|job| job.to_string().replace('-', "") == words(word).concat())
    }

    /// Whether `name` says this job, and nothing more. `ProperSubset` does say more.
    pub fn is_said_by(self, name: &str) -> bool {
        let whole = without_fillers(name);
        let run_together = ["set", "dict", "is", "get", "key"].into_iter().flat_map(|filler| {
            [whole.strip_prefix(filler), whole.strip_suffix(filler)].into_iter().flatten()
        });
        let stems: Vec<&str> = run_together.chain([&*whole]).collect();
        NAMES[self as usize].2.split(' ').any(|name| stems.contains(&name))
    }

    /// Whether it makes a collection out of nothing, and so may be told the type of the items.
    pub fn is_a_beginning(self) -> bool {
        self <= Job::Singleton
    }

    /// `None` if the family has no such job.
    pub fn slots(self, family: Family) -> Option<&'static [Slot]> {
        use Family::{Dictionaries, Sets};
        use Slot::{Collection, Function, FunctionOfTwo, Item, Key, Keys, Members};
        Some(match (self, family) {
            (Job::Literal, _) => &[Members],
            (Job::Empty, _) => &[],
            (Job::IsEmpty | Job::Size | Job::Clear, _) | (Job::Min | Job::Max, Sets) => {
                &[Collection]
            }
            (Job::Map, _) | (Job::ForAll | Job::Exists | Job::Filter, Sets) => {
                &[Function, Collection]
            }
            (Job::Singleton, Sets) => &[Item],
            (Job::Insert | Job::Remove | Job::Member, Sets) => &[Collection, Item],
            (Job::Union | Job::Subset | Job::Intersection | Job::Difference, Sets) => {
                &[Collection, Collection]
            }
            (Job::Insert | Job::Update, Dictionaries) => &[Collection, Key, Item],
            (Job::Remove | Job::Member | Job::Lookup, Dictionaries) => &[Collection, Key],
            (Job::KeepKeys | Job::DropKeys, Dictionaries) => &[Collection, Keys],
            (Job::Fold, Dictionaries) => &[FunctionOfTwo, Collection],
            (Job::FoldFrom, Dictionaries) => &[FunctionOfTwo, Collection, Item],
            (Job::FoldSum, Dictionaries) => &[Function, Collection],
            (Job::Call, Dictionaries) => &[FunctionOfTwo, Item, Item],
            _ => return None,
        })
    }

    pub fn requirement(self, family: Family) -> Requirement {
        let is_set = family == Family::Sets;
        let sentence = match self {
            Job::Literal if is_set => "It must give the set of its items, with each item once.",
            Job::Literal => "It must give the dictionary of its keys, each with its own value.",
            Job::Empty | Job::Clear => "It must give a collection with nothing in it.",
            Job::Singleton => "It must give the set of its one item.",
            Job::Insert if is_set => "It must add the item, and keep all the others.",
            Job::Insert => "It must add the key with its value, and keep all the others.",
            Job::Union => "It must give the items that are in either set, each once.",
            Job::Remove if is_set => "It must take the item away, and keep all the others.",
            Job::Remove => "It must take the key away, and keep all the others.",
            Job::Member if is_set => "It must be true exactly when the item is in the set.",
            Job::Member => "It must be true exactly when the dictionary has the key.",
            Job::IsEmpty => "It must be true exactly when the collection has nothing in it.",
            Job::Size => "It must count what is in the collection.",
            Job::Subset => "It must be true exactly when each item of one set is in the other.",
            Job::Intersection => "It must give the items that are in both sets.",
            Job::Difference => "It must give the items of one set that are not in the other.",
            Job::Min => "It must give the least item of the set.",
            Job::Max => "It must give the greatest item of the set.",
            Job::ForAll => "It must be true exactly when no item makes the predicate false.",
            Job::Exists => "It must be true exactly when some item makes the predicate true.",
            Job::Filter => "It must give the items that make the predicate true.",
            Job::Map if is_set => "It must give the set of the function's results, each once.",
            Job::Map => "It must keep each key, with the function's result for its value.",
            Job::Lookup => "It must give the value of the key, and not that of another.",
            Job::Update => "It must give the key its new value, and keep all the others.",
            Job::KeepKeys => "It must keep the keys that are listed, and no others.",
            Job::DropKeys => "It must take away the keys that are listed, and no others.",
            Job::Fold | Job::FoldFrom | Job::FoldSum => "It must use each value once.",
            Job::Call => "It must bind each parameter to its own argument.",
        };
        Requirement::new("meaning", sentence)
    }
}

pub fn without_fillers(name: &str) -> String {
    let mut own = words(name);
    own.retain(|word| !FILLERS.split(' ').any(|filler| filler == word));
    own.concat()
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES[*self as usize].1)
    }
}

#[cfg(test)]
mod tests {
    use super::Job;

    #[test]
    fn a_name_says_a_job_only_if_it_says_nothing_more() {
        assert!(Job::all().enumerate().all(|(at, job)| job as usize == at));
        for name in ["IsIn", "Isin", "Has_Key", "Haskey", "BelongsTo", "SetContains", "Appartiene"]
        {
            assert!(Job::Member.is_said_by(name), "{name}");
        }
        assert!(Job::Subset.is_said_by("IsSubSet") && Job::Lookup.is_said_by("Get"));
        assert!(!Job::Subset.is_said_by("ProperSubset") && !Job::Difference.is_said_by("SymDiff"));
    }
}
