module S = Set.Make (String)
let a = S.of_list ["pear"; "fig"; "apple"; "fig"] and b = S.of_list ["fig"; "kiwi"];;
List.map S.elements S.[a; union a b; inter a b; diff a b; add "z" b; remove "fig" a; map String.uppercase_ascii b; filter (( < ) "b") a];;
S.(cardinal a, mem "fig" a, subset b a, subset (inter a b) a, disjoint a b, equal a a, compare a b, min_elt a, max_elt a, choose_opt empty, add "fig" a == a);;
let below, found, above = S.split "fig" a in S.elements below, found, S.elements above;;
S.(fold ( ^ ) a "", find "fig" a, find_opt "z" a, find_first (( < ) "b") a, List.of_seq (to_seq_from "b" a), List.of_seq (to_rev_seq b));;
S.min_elt S.empty;;
module Sets = Set.Make (S);;
Sets.cardinal (Sets.of_list [a; b; S.union a a]), a, S.add;;
