(* Plays the algorithm that is extracted from Statement.v on scripted draws.

   The input is "edition K N delta scale", where a delta of 0 stands for the theorem's, and then
   "flips reward" for each step. Each line of output has a step's real numbers, a bar, and then its
   whole numbers. [agreement.py] lists them. *)
open Model

(* The draws that these flips lead to. The bias of each flip is printed. *)
let rec follow tree flips index =
  match tree with
  | Ret draws -> assert (index = String.length flips); draws
  | Flip (bias, rest) ->
      Printf.printf "%h " bias;
      follow (rest (flips.[index] = '1')) flips (index + 1)

let read_settings () =
  Scanf.scanf " %s %d %d %h %h" (fun edition arms horizon delta radius_scale ->
    let usual =
      match edition with
      | "preprint" -> preprint arms horizon
      | "journal" -> journal arms horizon
      | _ -> { (journal arms horizon) with version = Journal13 } in
    { usual with delta = (if delta = 0. then usual.delta else delta); radius_scale })

let print_step settings draws state =
  let other = (draws.arm + 1) mod settings.arm_count in
  List.iter
    (fun test ->
       Printf.printf "%h " (threshold settings test state.history);
       Printf.printf "%h " (estimated_lead test state.history draws.arm other))
    [Uniform; BetweenGood];
  Printf.printf "| %d %d %d" draws.arm state.episode state.start;
  for a = 0 to settings.arm_count - 1 do
    Printf.printf " %d %d %d" (Bool.to_int (state.good a)) (state.since a) (state.obligation a)
  done;
  print_newline ()

let () =
  let settings = read_settings () in
  let algorithm = armswitch settings in
  let state = ref initial in
  for _ = 1 to settings.horizon do
    Scanf.scanf " %s %h" (fun flips reward ->
      let draws = follow (draw algorithm (fun _ _ -> Ret reward) !state) flips 0 in
      state := next algorithm !state draws;
      print_step settings draws !state)
  done
