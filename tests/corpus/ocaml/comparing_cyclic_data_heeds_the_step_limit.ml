type ring = { mutable next : ring option }
let ring () = let r = { next = None } in r.next <- Some r; r;;
let r = ring () in (compare r r, r == r, Hashtbl.hash r = Hashtbl.hash (ring ()));;
ring () = ring ()
(* expect --max-steps 100000: (0, true, true) | error[limit] *)
