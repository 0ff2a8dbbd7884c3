exception Plain
exception Holding of int * string;;
List.map Printexc.to_string [Not_found; Exit; Plain; Holding (-1, "a"); Failure "f"; Invalid_argument "i"; Division_by_zero; Stack_overflow; Queue.Empty];;
List.map Printexc.to_string [Match_failure ("f.ml", 1, 2); Assert_failure ("f.ml", 3, 4)];;
