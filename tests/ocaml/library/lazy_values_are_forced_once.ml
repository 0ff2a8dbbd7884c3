let l = lazy (print_endline "forced"; 3);;
Lazy.is_val l, l;;
Lazy.force l + Lazy.force l, l;;
let doubled = Lazy.map (( * ) 2) l in match doubled with lazy n -> n, Lazy.force (Lazy.from_val 1);;
let failing = lazy (print_endline "once"; failwith "no") in
(try Lazy.force failing with Failure _ -> 1) + (try Lazy.force failing with Failure _ -> 2);;
let rec itself = lazy (Lazy.force itself + 1) in try Lazy.force itself with Lazy.Undefined -> -1;;
type 'a stream = More of 'a * 'a stream Lazy.t
let rec from n = More (n, lazy (from (n + 1)))
let rec take n (More (x, rest)) = if n = 0 then [] else x :: take (n - 1) (Lazy.force rest);;
take 3 (from 5);;
