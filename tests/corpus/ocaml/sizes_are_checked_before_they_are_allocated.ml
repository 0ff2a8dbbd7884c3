Array.length (Array.make 1_000_000_000_000 0);;
String.length (String.make 1_000_000_000_000 'a');;
try Array.length (Array.make 10_000_000 0) with _ -> 0;;
Array.length (Array.make 1000 0)
(* expect --max-memory 16M: error[limit] | error[limit] | error[limit] | 1000 *)
