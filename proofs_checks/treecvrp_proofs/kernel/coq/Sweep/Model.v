(** A typed model of [sweep.py], and the invariant of its piles. Not trusted: Python/Sweep.v ties
    it to the translated code. *)

From TreeCVRP Require Export Steps.Chains.

(** Each call of a step either emits a tour set or operates. *)
Record run := Run { next_name : Z; taken : list tour_set; calls : Z }.
Definition emit set s := Run (next_name s) (taken s ++ [set]) (calls s + 1).
Definition operate s := Run (next_name s) (taken s) (calls s + 1).
Definition use_name s := Run (next_name s + 1) (taken s) (calls s).

Record pile := Pile { pile_leaves : list leaf; pile_chain : option node }.
Definition empty_pile := Pile [] None.
Definition is_empty p := match p with Pile [] None => true | _ => false end.
Definition branches p : forest :=
  match pile_chain p with Some chain => [chain] | None => [] end ++ map Tip (pile_leaves p).

Section Model.
  Variable Q : Z.

  Definition three_leaves a x y z :=
    if a <=? leaf_length x + leaf_length y + leaf_length z then one_tour_each a [x; y; z]
    else three_leaves_far Q a x y z.

  Definition tuck chain x :=
    match label (children chain) with
    | Some (Level inner first second) =>
        Branch (name_of chain) (stem chain) [inner; Tip (unite first x); Tip second]
    | None => chain
    end.

  (** The end of [admit]: a light leaf for which the chain, if any, has no room. *)
  Definition meet a s leaves chain x : run * pile * forest :=
    let fits y := leaf_demand y + leaf_demand x <=? Q in
    match leaves with
    | [] => (s, Pile [x] chain, [])
    | [y] =>
        if fits y then (operate s, Pile [] chain, [Tip (unite y x)])
        else (s, Pile [y; x] chain, [])
    | y :: z :: _ =>
        if fits y then (operate s, Pile [z] chain, [Tip (unite y x)])
        else if fits z then (operate s, Pile [y] chain, [Tip (unite z x)])
        else if leaf_demand y + leaf_demand z + leaf_demand x <=? 2 * Q
        then (operate (use_name s), Pile [] chain, [group (next_name s) y z x])
        else (emit (three_leaves a y z x) s, Pile [] chain,
              map Tip (left_over (three_leaves a y z x)))
    end.

  (** The Python's [admit]; that word is Coq's for giving up a proof. *)
  Definition receive a s p b : run * pile * forest :=
    match b, pile_chain p with
    | Branch _ _ _, None => (s, Pile [] (Some b), map Tip (pile_leaves p))
    | Branch _ _ _, Some chain =>
        (emit (sibling_chains Q a chain b) s, Pile (pile_leaves p) None, [])
    | Tip x, _ =>
        if Q <=? leaf_demand x then (emit (peel Q a x) s, p, map Tip (left_over (peel Q a x)))
        else match pile_chain p with
             | Some chain =>
                 if traffic Q (demand_of chain + leaf_demand x) =? traffic Q (demand_of chain)
                 then (operate (operate s), Pile (pile_leaves p) (Some (tuck chain x)), [])
                 else meet a s (pile_leaves p) (Some chain) x
             | None => meet a s (pile_leaves p) None x
             end
    end.

  (** [a] is the depth of the vertex itself. *)
  Definition hand_up a s p vertex length demand : run * forest :=
    let name := Z.of_nat vertex in
    let b := Branch name length (branches p) in
    if is_empty p
    then if 0 <? demand then (s, [Tip (Leaf name length demand (inl vertex))]) else (operate s, [])
    else match label (branches p) with
         | None => (operate s, unzip b)
         | Some (Level inner first second) =>
             if traffic Q (demand_of b) =? sum (fun c => traffic Q (demand_of c)) (branches p)
             then (operate s, unzip b)
             else if is_branch inner && (a <=? leaf_length second)
             then (operate (emit (one_tour_each a [first; second]) s), [lengthen length inner])
             else (s, [b])
         end.

  Definition finish s p :=
    fold_left (fun s x => emit (one_tour_each 0 [x]) s) (pile_leaves p)
              match pile_chain p with Some chain => emit (cascade Q 0 chain) s | None => s end.

  (** ** The invariant, as the Python's docstring has it *)

  Definition is_long_at a b := climbable Q a b /\ is_branch b = true.

  Definition no_room chain x :=
    match chain with
    | Some b => traffic Q (demand_of b) * Q < demand_of b + leaf_demand x
    | None => True
    end.

  Definition pile_holds a p :=
    Forall (fun x => is_light Q x /\ 0 <= leaf_length x /\ no_room (pile_chain p) x)
      (pile_leaves p) /\
    match pile_leaves p with
    | [] | [_] => True
    | [x; y] => Q < leaf_demand x + leaf_demand y
    | _ => False
    end /\
    match pile_chain p with Some chain => is_long_at a chain | None => True end.

  (** A merged leaf never holds more than Q, so [peel] sends it one vehicle. *)
  Definition may_wait a b :=
    match b with
    | Tip x => 0 < leaf_demand x /\ 0 <= leaf_length x /\
               match leaf_clients x with inl _ => True | inr _ => leaf_demand x <= Q end
    | Branch _ _ _ => climbable Q a b
    end.

  (** [absorb], as a relation: that it ends is a theorem. *)
  Inductive absorbs a : run -> pile -> forest -> run -> pile -> Prop :=
  | absorbs_nothing s p : absorbs a s p [] s p
  | absorbs_first s p b waiting s' p' again s'' p'' :
      pile_holds a p -> may_wait a b -> receive a s p b = (s', p', again) ->
      absorbs a s' p' (again ++ waiting) s'' p'' -> absorbs a s p (b :: waiting) s'' p''.

  (** The head of the sweep's loop: a vertex's own demand is hung, unless the vertex is a leaf. *)
  Inductive hangs a vertex demand s p : run -> pile -> Z -> Prop :=
  | hangs_demand s' p' :
      0 < demand -> vertex = 0%nat \/ is_empty p = false ->
      absorbs a (operate (use_name s)) p [Tip (hang (next_name s) vertex demand)] s' p' ->
      hangs a vertex demand s p s' p' 0
  | hangs_nothing :
      demand = 0 \/ vertex <> 0%nat /\ is_empty p = true -> hangs a vertex demand s p s p demand.
End Model.
