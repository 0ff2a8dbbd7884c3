(* Random programs that tell whether a change to an interpreter changes a result. They owe nothing
   to the check's own. The text before this defines fn, letrec, extension, leaf and outcome. *)

let rec program want scope depth =
  let sub want = program want scope (depth - 1) in
  let name () = pick [ "x"; "y"; "z" ] in
  let within x kind = (x, kind) :: List.remove_assoc x scope in
  let named = List.filter (fun (_, kind) -> kind = want) scope in
  let result = if want = Test then Truth else Number in
  if depth > 0 && Random.int 60 = 0 then sub (pick [ Number; Truth; Collection ])
  else if named <> [] && Random.int (if depth > 0 then 4 else 1) = 0 then Den (fst (pick named))
  else
    match (want, if depth > 0 then Random.int 9 else 9) with
    | _, (0 | 1) ->
        let x = name () and kind = pick [ Number; Number; Truth; Collection; Step; Test ] in
        Let (x, sub kind, program want (within x kind) (depth - 1))
    | _, 2 -> Ifthenelse (sub Truth, sub want, sub want)
    | _, 3 ->
        let inside = program Number (within "n" Number) (depth - 2) in
        let again = Sum (inside, Apply (Den "f", Diff (Den "n", Eint 1))) in
        let stops = Not (And (Less (Eint 0, Den "n"), Less (Den "n", Eint 5))) in
        letrec "f" "n" (Ifthenelse (stops, inside, again)) (program want (within "f" Step) (depth - 1))
    | (Step | Test), _ -> let x = name () in fn x (program result (within x Number) (depth - 1))
    | Number, 4 -> Apply (sub Step, sub Number)
    | Truth, 4 -> Apply (sub Test, sub Number)
    | Number, (5 | 6) -> let a = sub Number and b = sub Number in pick [ Sum (a, b); Diff (a, b); Prod (a, b) ]
    | Truth, 5 -> let a = sub Number and b = sub Number in pick [ Eq (a, b); Less (a, b) ]
    | Truth, 6 -> pick [ And (sub Truth, sub Truth); Not (sub Truth) ]
    | Number, 9 -> Eint (Random.int 5 - 1)
    | Truth, 9 -> Ebool (Random.bool ())
    | Collection, 9 -> leaf (fun () -> program Number scope 0)
    | _ -> extension want sub

let () =
  Random.init 1;
  for count = 1 to 1200 do
    let e = program (pick [ Number; Truth; Collection ]) [] (1 + (count mod 4)) in
    print_endline (outcome e)
  done
