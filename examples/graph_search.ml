(* Depth-first search of a graph that comes on standard input.
   The first line has the number of nodes and of edges. Each further line has the two ends of an edge,
   counted from 0. The search is a plain recursion, so a path of a million nodes needs a million calls.

   printf '5 3\n0 1\n1 2\n3 4\n' | tristack run examples/graph_search.ml *)

let read_graph () =
  let nodes, edges = Scanf.scanf " %d %d" (fun nodes edges -> (nodes, edges)) in
  let neighbours = Array.make nodes [] in
  for _ = 1 to edges do
    Scanf.scanf " %d %d" (fun a b ->
        neighbours.(a) <- b :: neighbours.(a);
        neighbours.(b) <- a :: neighbours.(b))
  done;
  neighbours

(* The size of each connected part, with its lowest node. *)
let parts neighbours =
  let seen = Array.make (Array.length neighbours) false in
  let rec visit node =
    if seen.(node) then 0
    else begin
      seen.(node) <- true;
      List.fold_left (fun size next -> size + visit next) 1 neighbours.(node)
    end
  in
  List.init (Array.length neighbours) (fun node -> (node, visit node))
  |> List.filter (fun (_, size) -> size > 0)

let () =
  match read_graph () with
  | graph -> List.iter (fun (node, size) -> Printf.printf "the part of node %d has %d nodes\n" node size) (parts graph)
  | exception End_of_file -> print_endline "give a graph on standard input: NODES EDGES, and then each edge"

(* expect: give a graph on standard input: NODES EDGES, and then each edge *)
