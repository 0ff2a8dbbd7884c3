(* Runs in the OCaml toplevel, and answers each line of its standard input with one line.

     load SECONDS           loads tristack_phrase.ml, and answers with what the toplevel prints
     run SECONDS N NUMBERS  builds a program from the numbers, and gives it to function N
     fork SECONDS N NUMBERS the same in a copy of the process, so that no state is changed

   An answer is a word for how that ended, then 1 if the code printed and 0 if not, then a text. *)

#directory "+unix";;
#directory "+compiler-libs";;
#load "unix.cma";;
#print_depth 1;;
#print_length 1;;

module Tristack = struct
  (* The code under test finds its input empty, and what it prints goes nowhere. *)
  let requests = Unix.in_channel_of_descr (Unix.dup ~cloexec:true Unix.stdin)
  let answers = Unix.out_channel_of_descr (Unix.dup ~cloexec:true Unix.stdout)

  let () =
    let null = Unix.openfile (if Sys.win32 then "NUL" else "/dev/null") [ Unix.O_RDWR ] 0 in
    List.iter (fun stream -> Unix.dup2 null stream) [ Unix.stdin; Unix.stdout; Unix.stderr ];
    (try while true do ignore (input_char stdin) done with End_of_file -> ());
    (* OCaml 5 would take a gigabyte to overflow its stack. *)
    Gc.set { (Gc.get ()) with Gc.stack_limit = 1 lsl 20 }

  let answer ending printed text =
    let text = String.map (function '\n' -> '\000' | c -> c) text in
    Printf.fprintf answers "%s %d %s\n%!" ending (if printed then 1 else 0) text

  (* Reading a program. *)

  let numbers : string list ref = ref []
  let unreadable () = failwith "tristack sent a program that does not fit the type"

  let int () =
    match !numbers with
    | first :: rest -> numbers := rest; int_of_string first
    | [] -> unreadable ()

  let list item () =
    let rec items n = if n = 0 then [] else let first = item () in first :: items (n - 1) in
    items (int ())

  let bool () = int () = 1
  let float () = float_of_int (int ()) +. 0.5
  let char () = Char.chr (int ())
  let string () = String.concat "" (List.map (String.make 1) (list char ()))

  (* Showing a value, which may be huge or hold a cycle. *)

  let parts_left = ref 0
  let shown show value = decr parts_left; if !parts_left < 0 then "..." else show value
  let no_parts : string list = []
  let part show value rest = shown show value :: rest
  let tuple parts = "(" ^ String.concat ", " parts ^ ")"
  let show_int = string_of_int
  let show_bool = string_of_bool
  let show_float = string_of_float
  let show_char = Printf.sprintf "%C"
  let clipped text = if String.length text > 200 then String.sub text 0 200 ^ "..." else text
  let show_string text = Printf.sprintf "%S" (clipped text)

  let show_list show items =
    let rec each = function
      | [] -> []
      | _ when !parts_left < 0 -> [ "..." ]
      | item :: rest -> let first = shown show item in first :: each rest
    in
    "[" ^ String.concat "; " (each items) ^ "]"

  let show_array show items = show_list show (Array.to_list items)

  let constructor name = function
    | [] -> name
    | [ only ] when name = "" -> only
    | [ only ] when String.contains "\"[<" only.[0] || not (String.contains only ' ' || String.contains only '-') ->
      name ^ " " ^ only
    | parts -> name ^ tuple parts

  let installed : (int * (unit -> string)) list ref = ref []
  let evaluate () = List.assoc (int ()) !installed ()

  let install number read call show =
    let run () = let value = call (read ()) in parts_left := 1000; show value in
    installed := (number, run) :: !installed

  (* Stopping the code. It may catch the exception, so the reason is kept beside it. *)

  exception Stop

  let running = ref false
  let stopped : string option ref = ref None
  let heap () = (Gc.quick_stat ()).Gc.heap_words
  let heap_before = ref 0
  let alarms = ref 0
  let stop reason = if !stopped = None then stopped := Some reason; raise Stop

  (* A function that is given to [at_exit] runs only once. *)
  let rec catch_exit () = at_exit (fun () -> if !running then (catch_exit (); stop "exit"))

  let on_alarm _ =
    if !running then begin
      let reason = if heap () - !heap_before > 4_000_000 then "memory" else "loop" in
      incr alarms;
      if !alarms < 10 then stop reason;
      answer (reason ^ "-and-gone") false "";
      Unix.kill (Unix.getpid ()) Sys.sigkill
    end

  (* It counts the processor's time, which a busy computer does not stretch. Windows has none. *)
  let set_timer seconds =
    let timer = { Unix.it_value = seconds; it_interval = min seconds 0.01 } in
    if not Sys.win32 then ignore (Unix.setitimer Unix.ITIMER_PROF timer)

  let written () = try pos_out stdout + pos_out stderr with Sys_error _ -> 0

  let guarded seconds work =
    let written_before = written () in
    stopped := None;
    alarms := 0;
    heap_before := heap ();
    set_timer seconds;
    let ending, text =
      try running := true; let text = work () in running := false; ("value", text)
      with failure ->
        running := false;
        (match failure with
         | Stack_overflow -> ("stack", "")
         | Out_of_memory -> ("memory", "")
         | End_of_file -> ("input", "")
         | Match_failure (_, line, _) -> ("exception", Printf.sprintf "Match_failure at line %d" line)
         | _ -> ("exception", clipped (Printexc.to_string failure)))
    in
    set_timer 0.;
    let ending = match !stopped with Some reason -> reason | None -> ending in
    if ending = "memory" then Gc.compact ();
    answer ending (written () <> written_before) text

  let phrase = Filename.concat (Sys.getcwd ()) "tristack_phrase.ml"

  let load () =
    let buffer = Buffer.create 256 in
    let formatter = Format.formatter_of_buffer buffer in
    Topdirs.dir_use formatter phrase;
    Format.pp_print_flush formatter ();
    Buffer.contents buffer

  let apart work =
    match if Sys.win32 then -1 else Unix.fork () with
    | -1 -> work ()
    | 0 -> work (); Unix.kill (Unix.getpid ()) Sys.sigkill
    | child -> ignore (Unix.waitpid [] child)

  let rec serve () =
    match String.split_on_char ' ' (input_line requests) with
    | "load" :: seconds :: _ -> guarded (float_of_string seconds) load; serve ()
    | "run" :: seconds :: rest -> numbers := rest; guarded (float_of_string seconds) evaluate; serve ()
    | "fork" :: seconds :: rest ->
      numbers := rest; apart (fun () -> guarded (float_of_string seconds) evaluate); serve ()
    | _ -> serve ()
    | exception End_of_file -> ()

  let start () =
    if not Sys.win32 then Sys.set_signal Sys.sigprof (Sys.Signal_handle on_alarm);
    catch_exit ();
    answer "value" false "tristack is ready";
    serve ();
    exit 0
end;;

Tristack.start ();;
