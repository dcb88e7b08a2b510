(* Generated from the Python by `python -m treecvrp_proofs.kernel.translator`. Do not edit. *)

From Coq Require Import String.
From TreeCVRP Require Export Runtime.

Notation c_Branch := 1%nat (only parsing).
Definition fields_Branch := "name length demand below children"%string.
Notation c_Climb := 2%nat (only parsing).
Definition fields_Climb := "stops cost"%string.
Notation c_Fault := 3%nat (only parsing).
Definition fields_Fault := "kind tour vertex found wanted"%string.
Notation c_Instance := 4%nat (only parsing).
Definition fields_Instance := "ids parent length demand capacity length_places demand_places"%string.
Notation c_Leaf := 5%nat (only parsing).
Definition fields_Leaf := "name length demand clients"%string.
Notation c_Level := 6%nat (only parsing).
Definition fields_Level := "inner first second"%string.
Notation c_Metric := 7%nat (only parsing).
Definition fields_Metric := "parent depth top"%string.
Notation c_Run := 0%nat (only parsing).
Definition fields_Run := "capacity  tour_sets"%string.
Notation c_Tour := 8%nat (only parsing).
Definition fields_Tour := "vehicles stops"%string.
Notation c_TourSet := 9%nat (only parsing).
Definition fields_TourSet := "tours cost left"%string.
Notation c_Verdict := 10%nat (only parsing).
Definition fields_Verdict := "cost lower_bound faults"%string.

Definition attr_below (object : val) : option val :=
  match object with
  | VNamed c_Branch fields => nth_error fields 3
  | _ => None
  end.

Definition attr_capacity (object : val) : option val :=
  match object with
  | VObject c_Instance fields => nth_error fields 4
  | VObject c_Run fields => nth_error fields 0
  | _ => None
  end.

Definition attr_children (object : val) : option val :=
  match object with
  | VNamed c_Branch fields => nth_error fields 4
  | _ => None
  end.

Definition attr_clients (object : val) : option val :=
  match object with
  | VNamed c_Leaf fields => nth_error fields 3
  | _ => None
  end.

Definition attr_cost (object : val) : option val :=
  match object with
  | VNamed c_Climb fields => nth_error fields 1
  | VNamed c_TourSet fields => nth_error fields 1
  | VNamed c_Verdict fields => nth_error fields 0
  | _ => None
  end.

Definition attr_demand (object : val) : option val :=
  match object with
  | VNamed c_Branch fields => nth_error fields 2
  | VObject c_Instance fields => nth_error fields 3
  | VNamed c_Leaf fields => nth_error fields 2
  | _ => None
  end.

Definition attr_depth (object : val) : option val :=
  match object with
  | VObject c_Metric fields => nth_error fields 1
  | _ => None
  end.

Definition attr_faults (object : val) : option val :=
  match object with
  | VNamed c_Verdict fields => nth_error fields 2
  | _ => None
  end.

Definition attr_first (object : val) : option val :=
  match object with
  | VNamed c_Level fields => nth_error fields 1
  | _ => None
  end.

Definition attr_ids (object : val) : option val :=
  match object with
  | VObject c_Instance fields => nth_error fields 0
  | _ => None
  end.

Definition attr_inner (object : val) : option val :=
  match object with
  | VNamed c_Level fields => nth_error fields 0
  | _ => None
  end.

Definition attr_left (object : val) : option val :=
  match object with
  | VNamed c_TourSet fields => nth_error fields 2
  | _ => None
  end.

Definition attr_length (object : val) : option val :=
  match object with
  | VNamed c_Branch fields => nth_error fields 1
  | VObject c_Instance fields => nth_error fields 2
  | VNamed c_Leaf fields => nth_error fields 1
  | _ => None
  end.

Definition attr_lower_bound (object : val) : option val :=
  match object with
  | VNamed c_Verdict fields => nth_error fields 1
  | _ => None
  end.

Definition attr_name (object : val) : option val :=
  match object with
  | VNamed c_Branch fields => nth_error fields 0
  | VNamed c_Leaf fields => nth_error fields 0
  | _ => None
  end.

Definition attr_parent (object : val) : option val :=
  match object with
  | VObject c_Instance fields => nth_error fields 1
  | VObject c_Metric fields => nth_error fields 0
  | _ => None
  end.

Definition attr_second (object : val) : option val :=
  match object with
  | VNamed c_Level fields => nth_error fields 2
  | _ => None
  end.

Definition attr_stops (object : val) : option val :=
  match object with
  | VNamed c_Climb fields => nth_error fields 0
  | VNamed c_Tour fields => nth_error fields 1
  | _ => None
  end.

Definition attr_top (object : val) : option val :=
  match object with
  | VObject c_Metric fields => nth_error fields 2
  | _ => None
  end.

Definition attr_tour_sets (object : val) : option val :=
  match object with
  | VObject c_Run fields => nth_error fields 2
  | _ => None
  end.

Definition attr_tours (object : val) : option val :=
  match object with
  | VNamed c_TourSet fields => nth_error fields 0
  | _ => None
  end.

Definition py_is_valid_loop1 (fuel : nat) (item : val) (state : unit) : option (Py.turn unit val)
    :=
  let _ := state in
  let v6 := item in
  if (negb (Py.is_int v6)) then
    Some (Py.Return (VBool false))
  else
  Some (Py.Next tt).

Definition py_is_valid_loop3 (fuel : nat) (v2 v7 : val) (state : val) : option (Py.turn val val) :=
  let v8 := state in
  t48 <- Py.index v2 v7 ;;
  t49 <- Py.gt v8 t48 ;;
  if negb t49 then Some (Py.Break v8) else
  t50 <- Py.index v2 v8 ;;
  let v8 := t50 in
  Some (Py.Next v8).

Definition py_is_valid_loop2 (fuel : nat) (v2 v3 v4 : val) (item : val) (state : unit) : option
    (Py.turn unit val) :=
  let _ := state in
  let v7 := item in
  t39 <- Py.index v2 v7 ;;
  t40 <- Py.lt t39 (VInt 0) ;;
  t46 <- (
    if t40 then
      Some true
    else
      t41 <- Py.index v3 v7 ;;
      t42 <- Py.lt t41 (VInt 0) ;;
      t45 <- (
        if t42 then
          Some true
        else
          t43 <- Py.index v4 v7 ;;
          t44 <- Py.lt t43 (VInt 0) ;;
          Some t44) ;;
      Some t45) ;;
  if t46 then
    Some (Py.Return (VBool false))
  else
  t47 <- Py.sub v7 (VInt 1) ;;
  let v8 := t47 in
  outcome <- Py.while_loop (py_is_valid_loop3 fuel v2 v7) fuel v8 ;;
  match outcome with
  | inr result => None
  | inl v8 =>
    t51 <- Py.index v2 v7 ;;
    t52 <- Py.ne v8 t51 ;;
    if t52 then
      Some (Py.Return (VBool false))
    else
    Some (Py.Next tt)
  end.

Definition py_is_valid (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_parent v1 ;;
  t2 <- attr_length v1 ;;
  t3 <- attr_demand v1 ;;
  '(t4, t5, t6) <- Py.unpack3 (VTuple [t1; t2; t3]) ;;
  let v2 := t4 in
  let v3 := t5 in
  let v4 := t6 in
  t8 <- (
    if (Py.is_tuple v2) then
      t7 <- (
        if (Py.is_tuple v3) then
          Some (Py.is_tuple v4)
        else
          Some false) ;;
      Some t7
    else
      Some false) ;;
  if (negb t8) then
    Some (VBool false)
  else
  t9 <- Py.len v2 ;;
  let v5 := t9 in
  t10 <- Py.eq v5 (VInt 0) ;;
  t20 <- (
    if t10 then
      Some true
    else
      t11 <- attr_ids v1 ;;
      t12 <- Py.len t11 ;;
      t13 <- Py.ne t12 v5 ;;
      t19 <- (
        if t13 then
          Some true
        else
          t14 <- Py.len v3 ;;
          t15 <- Py.ne t14 v5 ;;
          t18 <- (
            if t15 then
              Some true
            else
              t16 <- Py.len v4 ;;
              t17 <- Py.ne t16 v5 ;;
              Some t17) ;;
          Some t18) ;;
      Some t19) ;;
  if t20 then
    Some (VBool false)
  else
  t21 <- attr_capacity v1 ;;
  t22 <- Py.items v2 ;;
  t23 <- Py.items v3 ;;
  t24 <- Py.items v4 ;;
  t25 <- Py.items (VTuple ([t21] ++ t22 ++ t23 ++ t24)%list) ;;
  outcome <- Py.for_loop (py_is_valid_loop1 fuel) t25 tt ;;
  match outcome with
  | inr result => Some result
  | inl _ =>
    t26 <- attr_capacity v1 ;;
    t27 <- Py.le t26 (VInt 0) ;;
    t36 <- (
      if t27 then
        Some true
      else
        t28 <- Py.index v2 (VInt 0) ;;
        t29 <- Py.ne t28 (VInt (-1)) ;;
        t35 <- (
          if t29 then
            Some true
          else
            t30 <- Py.index v3 (VInt 0) ;;
            t31 <- Py.ne t30 (VInt 0) ;;
            t34 <- (
              if t31 then
                Some true
              else
                t32 <- Py.index v4 (VInt 0) ;;
                t33 <- Py.lt t32 (VInt 0) ;;
                Some t33) ;;
            Some t34) ;;
        Some t35) ;;
    if t36 then
      Some (VBool false)
    else
    t37 <- Py.add (VInt 0) (VInt 1) ;;
    t38 <- Py.range_up t37 v5 ;;
    outcome <- Py.for_loop (py_is_valid_loop2 fuel v2 v3 v4) t38 tt ;;
    match outcome with
    | inr result => Some result
    | inl _ =>
      Some (VBool true)
    end
  end.

Definition py_subtree_sums_loop1 (fuel : nat) (v4 : val) (item : val) (state : val) : option
    (Py.turn val val) :=
  let v3 := state in
  let v5 := item in
  t8 <- Py.index v4 v5 ;;
  t9 <- Py.index v3 t8 ;;
  t10 <- Py.index v3 v5 ;;
  t11 <- Py.add t9 t10 ;;
  v3 <- Py.store v3 t8 t11 ;;
  Some (Py.Next v3).

Definition py_subtree_sums (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.items v2 ;;
  t2 <- attr_parent v1 ;;
  '(t3, t4) <- Py.unpack2 (VTuple [(VList t1); t2]) ;;
  let v3 := t3 in
  let v4 := t4 in
  t5 <- Py.len v3 ;;
  t6 <- Py.sub t5 (VInt 1) ;;
  t7 <- Py.range_down t6 (VInt 0) ;;
  outcome <- Py.for_loop (py_subtree_sums_loop1 fuel v4) t7 v3 ;;
  match outcome with
  | inr result => None
  | inl v3 =>
    Some v3
  end.

Definition py_traffic (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.neg v1 ;;
  t2 <- Py.floordiv t1 v2 ;;
  t3 <- Py.neg t2 ;;
  Some t3.

Definition py_lower_bound (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- py_subtree_sums fuel v1 t1 ;;
  t3 <- attr_capacity v1 ;;
  '(t4, t5) <- Py.unpack2 (VTuple [t2; t3]) ;;
  let v2 := t4 in
  let v3 := t5 in
  t6 <- attr_length v1 ;;
  t7 <- Py.items t6 ;;
  t8 <- Py.items v2 ;;
  t9 <- Py.zip t7 t8 ;;
  t14 <- Py.map_each (
    fun item =>
    '(t10, t11) <- Py.unpack2 item ;;
    let v4 := t10 in
    let v5 := t11 in
    t12 <- py_traffic fuel v5 v3 ;;
    t13 <- Py.mul v4 t12 ;;
    Some t13) t9 ;;
  t15 <- Py.sum_from 0 t14 ;;
  t16 <- Py.mul (VInt 2) t15 ;;
  Some t16.

Definition py_within_four_thirds (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.mul (VInt 3) v1 ;;
  t2 <- Py.mul (VInt 4) v2 ;;
  t3 <- Py.le t1 t2 ;;
  Some (VBool t3).

Definition py_depths_loop1 (fuel : nat) (v3 : val) (item : val) (state : val) : option (Py.turn val
    val) :=
  let v2 := state in
  let v4 := item in
  t9 <- Py.index v2 v4 ;;
  t10 <- Py.index v3 v4 ;;
  t11 <- Py.index v2 t10 ;;
  t12 <- Py.add t9 t11 ;;
  v2 <- Py.store v2 v4 t12 ;;
  Some (Py.Next v2).

Definition py_depths (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_length v1 ;;
  t2 <- Py.items t1 ;;
  t3 <- attr_parent v1 ;;
  '(t4, t5) <- Py.unpack2 (VTuple [(VList t2); t3]) ;;
  let v2 := t4 in
  let v3 := t5 in
  t6 <- Py.add (VInt 0) (VInt 1) ;;
  t7 <- Py.len v2 ;;
  t8 <- Py.range_up t6 t7 ;;
  outcome <- Py.for_loop (py_depths_loop1 fuel v3) t8 v2 ;;
  match outcome with
  | inr result => None
  | inl v2 =>
    Some v2
  end.

Definition py_Metric_loop1 (fuel : nat) (v2 v3 : val) (item : val) (state : val) : option (Py.turn
    val val) :=
  let v4 := state in
  let v5 := item in
  t10 <- Py.index v3 v5 ;;
  t11 <- Py.mul (VInt 2) t10 ;;
  t12 <- Py.index v2 v5 ;;
  t13 <- Py.index v3 t12 ;;
  t14 <- Py.gt t11 t13 ;;
  v4 <- (
    if t14 then
      t15 <- Py.index v2 v5 ;;
      t16 <- Py.index v4 t15 ;;
      v4 <- Py.store v4 v5 t16 ;;
      Some v4
    else
      Some v4) ;;
  Some (Py.Next v4).

Definition py_Metric (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_parent v1 ;;
  let v2 := t1 in
  t2 <- Py.len v2 ;;
  t3 <- Py.list_of (VInt 1) t2 ;;
  t4 <- py_subtree_sums fuel v1 t3 ;;
  let v3 := t4 in
  t5 <- Py.len v2 ;;
  t6 <- Py.range_up (VInt 0) t5 ;;
  let v4 := (VList t6) in
  t7 <- Py.add (VInt 0) (VInt 1) ;;
  t8 <- Py.len v2 ;;
  t9 <- Py.range_up t7 t8 ;;
  outcome <- Py.for_loop (py_Metric_loop1 fuel v2 v3) t9 v4 ;;
  match outcome with
  | inr result => None
  | inl v4 =>
    t17 <- py_depths fuel v1 ;;
    t18 <- Py.new_object c_Metric (VTuple [v2; t17; v4]) ;;
    Some t18
  end.

Definition py_Metric_fork_loop1 (fuel : nat) (v4 v5 : val) (state : (val * val)) : option (Py.turn
    (val * val) val) :=
  let '(v2, v3) := state in
  t5 <- Py.index v4 v2 ;;
  t6 <- Py.index v4 v3 ;;
  t7 <- Py.ne t5 t6 ;;
  if negb t7 then Some (Py.Break (v2, v3)) else
  t8 <- Py.index v4 v2 ;;
  t9 <- Py.index v4 v3 ;;
  t10 <- Py.gt t8 t9 ;;
  '(v2, v3) <- (
    if t10 then
      t11 <- Py.index v4 v2 ;;
      t12 <- Py.index v5 t11 ;;
      let v2 := t12 in
      Some (v2, v3)
    else
      t13 <- Py.index v4 v3 ;;
      t14 <- Py.index v5 t13 ;;
      let v3 := t14 in
      Some (v2, v3)) ;;
  Some (Py.Next (v2, v3)).

Definition py_Metric_fork (fuel : nat) (v1 v2 v3 : val) : option val :=
  if Py.has_class c_Metric v1 then
    t1 <- attr_top v1 ;;
    t2 <- attr_parent v1 ;;
    '(t3, t4) <- Py.unpack2 (VTuple [t1; t2]) ;;
    let v4 := t3 in
    let v5 := t4 in
    outcome <- Py.while_loop (py_Metric_fork_loop1 fuel v4 v5) fuel (v2, v3) ;;
    match outcome with
    | inr result => None
    | inl (v2, v3) =>
      t15 <- Py.lt v2 v3 ;;
      t16 <- (
        if t15 then
          Some v2
        else
          Some v3) ;;
      Some t16
    end
  else
    None.

Definition py_Metric_tour_cost_loop1 (fuel : nat) (v1 v3 : val) (item : val) (state : (val * val))
    : option (Py.turn (val * val) val) :=
  let '(v4, v5) := state in
  let v6 := item in
  t6 <- Py.index v3 v6 ;;
  t7 <- py_Metric_fork fuel v1 v5 v6 ;;
  t8 <- Py.index v3 t7 ;;
  t9 <- Py.sub t6 t8 ;;
  t10 <- Py.add v4 t9 ;;
  let v4 := t10 in
  let v5 := v6 in
  Some (Py.Next (v4, v5)).

Definition py_Metric_tour_cost (fuel : nat) (v1 v2 : val) : option val :=
  if Py.has_class c_Metric v1 then
    t1 <- attr_depth v1 ;;
    '(t2, t3, t4) <- Py.unpack3 (VTuple [t1; (VInt 0); (VInt 0)]) ;;
    let v3 := t2 in
    let v4 := t3 in
    let v5 := t4 in
    t5 <- Py.items v2 ;;
    outcome <- Py.for_loop (py_Metric_tour_cost_loop1 fuel v1 v3) t5 (v4, v5) ;;
    match outcome with
    | inr result => None
    | inl (v4, v5) =>
      t11 <- Py.mul (VInt 2) v4 ;;
      Some t11
    end
  else
    None.

Definition py_judge_loop2 (fuel : nat) (v9 v10 : val) (item : val) (state : (val * val * val * val
    * val)) : option (Py.turn (val * val * val * val * val) val) :=
  let '(v5, v6, v8, v12, v13) := state in
  '(t21, t22) <- Py.unpack2 item ;;
  let v14 := t21 in
  let v15 := t22 in
  t23 <- Py.lt v15 (VInt 0) ;;
  '(v8, v12) <- (
    if t23 then
      v8 <- Py.append v8 (VNamed c_Fault [(VStr "negative-amount"); v9; v14; v15; VNone]) ;;
      Some (v8, v12)
    else
      t24 <- Py.add v12 v15 ;;
      let v12 := t24 in
      Some (v8, v12)) ;;
  t29 <- (
    if (Py.is_str v14) then
      Some true
    else
      t25 <- Py.lt v14 (VInt 0) ;;
      t28 <- (
        if t25 then
          Some true
        else
          t26 <- Py.len v5 ;;
          t27 <- Py.ge v14 t26 ;;
          Some t27) ;;
      Some t28) ;;
  '(v5, v6, v8, v13) <- (
    if t29 then
      v8 <- Py.append v8 (VNamed c_Fault [(VStr "unknown-vertex"); v9; v14; VNone; VNone]) ;;
      Some (v5, v6, v8, v13)
    else
      t30 <- Py.index v5 v14 ;;
      t31 <- Py.mul v10 v15 ;;
      t32 <- Py.add t30 t31 ;;
      v5 <- Py.store v5 v14 t32 ;;
      v6 <- Py.store v6 v14 v9 ;;
      v13 <- Py.append v13 v14 ;;
      Some (v5, v6, v8, v13)) ;;
  Some (Py.Next (v5, v6, v8, v12, v13)).

Definition py_judge_loop1 (fuel : nat) (v3 v4 : val) (item : val) (state : (val * val * val * val))
    : option (Py.turn (val * val * val * val) val) :=
  let '(v5, v6, v7, v8) := state in
  '(t12, t13) <- Py.unpack2 item ;;
  let v9 := t12 in
  '(t14, t15) <- Py.unpack2 t13 ;;
  let v10 := t14 in
  let v11 := t15 in
  t16 <- Py.lt v10 (VInt 1) ;;
  t19 <- (
    if t16 then
      Some true
    else
      t17 <- Py.modulo v10 (VInt 1) ;;
      t18 <- Py.ne t17 (VInt 0) ;;
      Some t18) ;;
  v8 <- (
    if t19 then
      v8 <- Py.append v8 (VNamed c_Fault [(VStr "bad-count"); v9; VNone; v10; VNone]) ;;
      Some v8
    else
      Some v8) ;;
  let v12 := (VInt 0) in
  let v13 := (VList []) in
  t20 <- Py.items v11 ;;
  outcome <- Py.for_loop (py_judge_loop2 fuel v9 v10) t20 (v5, v6, v8, v12, v13) ;;
  match outcome with
  | inr result => None
  | inl (v5, v6, v8, v12, v13) =>
    t33 <- Py.gt v12 v4 ;;
    v8 <- (
      if t33 then
        v8 <- Py.append v8 (VNamed c_Fault [(VStr "overload"); v9; VNone; v12; v4]) ;;
        Some v8
      else
        Some v8) ;;
    t34 <- py_Metric_tour_cost fuel v3 v13 ;;
    t35 <- Py.mul v10 t34 ;;
    t36 <- Py.add v7 t35 ;;
    let v7 := t36 in
    Some (Py.Next (v5, v6, v7, v8))
  end.

Definition py_judge_loop3 (fuel : nat) (v6 : val) (item : val) (state : val) : option (Py.turn val
    val) :=
  let v8 := state in
  '(t41, t42) <- Py.unpack2 item ;;
  let v16 := t41 in
  '(t43, t44) <- Py.unpack2 t42 ;;
  let v17 := t43 in
  let v18 := t44 in
  t45 <- Py.ne v17 v18 ;;
  v8 <- (
    if t45 then
      t46 <- Py.lt v17 v18 ;;
      t47 <- (
        if t46 then
          Some (VStr "demand-unmet")
        else
          Some (VStr "demand-exceeded")) ;;
      let v19 := t47 in
      t48 <- Py.index v6 v16 ;;
      v8 <- Py.append v8 (VNamed c_Fault [v19; t48; v16; v17; v18]) ;;
      Some v8
    else
      Some v8) ;;
  Some (Py.Next v8).

Definition py_judge (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_Metric fuel v1 ;;
  t2 <- attr_capacity v1 ;;
  '(t3, t4) <- Py.unpack2 (VTuple [t1; t2]) ;;
  let v3 := t3 in
  let v4 := t4 in
  t5 <- attr_demand v1 ;;
  t6 <- Py.len t5 ;;
  t7 <- Py.list_of (VInt 0) t6 ;;
  let v5 := t7 in
  t8 <- attr_demand v1 ;;
  t9 <- Py.len t8 ;;
  t10 <- Py.list_of VNone t9 ;;
  let v6 := t10 in
  let v7 := (VInt 0) in
  let v8 := (VList []) in
  t11 <- Py.items v2 ;;
  outcome <- Py.for_loop (py_judge_loop1 fuel v3 v4) (Py.enumerate 1 t11) (v5, v6, v7, v8) ;;
  match outcome with
  | inr result => None
  | inl (v5, v6, v7, v8) =>
    t37 <- Py.items v5 ;;
    t38 <- attr_demand v1 ;;
    t39 <- Py.items t38 ;;
    t40 <- Py.zip t37 t39 ;;
    outcome <- Py.for_loop (py_judge_loop3 fuel v6) (Py.enumerate 0 t40) v8 ;;
    match outcome with
    | inr result => None
    | inl v8 =>
      t49 <- py_lower_bound fuel v1 ;;
      t50 <- Py.items v8 ;;
      Some (VNamed c_Verdict [v7; t49; (VTuple t50)])
    end
  end.

Definition py_is_feasible (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_faults v1 ;;
  t2 <- Py.truth t1 ;;
  Some (VBool (negb t2)).

Definition py_is_within_bound (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_cost v1 ;;
  t2 <- attr_lower_bound v1 ;;
  t3 <- py_within_four_thirds fuel t1 t2 ;;
  Some t3.

Definition py_confirms (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_feasible fuel v1 ;;
  t2 <- Py.truth t1 ;;
  t8 <- (
    if (negb t2) then
      Some true
    else
      t3 <- attr_cost v1 ;;
      t4 <- Py.gt t3 v2 ;;
      t7 <- (
        if t4 then
          Some true
        else
          t5 <- attr_lower_bound v1 ;;
          t6 <- Py.ne t5 v3 ;;
          Some t6) ;;
      Some t7) ;;
  if t8 then
    Some (VBool false)
  else
  t9 <- py_within_four_thirds fuel v2 v3 ;;
  Some t9.

Definition py_heavy_bound_loop1 (fuel : nat) (v2 v3 v4 v5 v6 v7 : val) (item : val) (state : (val *
    val)) : option (Py.turn (val * val) val) :=
  let '(v8, v9) := state in
  let v10 := item in
  t19 <- Py.index v3 v10 ;;
  t20 <- Py.index v8 t19 ;;
  let v11 := t20 in
  t21 <- Py.index v4 v10 ;;
  t22 <- Py.min v11 t21 ;;
  t23 <- Py.neg t22 ;;
  t24 <- Py.index v2 v10 ;;
  t25 <- Py.sub t24 v11 ;;
  t26 <- Py.index v4 v10 ;;
  t27 <- Py.min t25 t26 ;;
  t28 <- Py.max t23 t27 ;;
  let v12 := t28 in
  t29 <- Py.add v11 v12 ;;
  v8 <- Py.store v8 v10 t29 ;;
  t30 <- Py.index v6 v10 ;;
  t31 <- py_traffic fuel t30 v5 ;;
  let v13 := t31 in
  t32 <- Py.index v6 v10 ;;
  t33 <- Py.mul v13 v7 ;;
  t34 <- Py.sub t32 t33 ;;
  t35 <- Py.sub v5 v7 ;;
  t36 <- py_traffic fuel t34 t35 ;;
  let v14 := t36 in
  t37 <- Py.index v4 v10 ;;
  t38 <- Py.mul t37 v13 ;;
  t39 <- Py.mul v12 v13 ;;
  t40 <- Py.mul v12 v14 ;;
  t41 <- Py.max t39 t40 ;;
  t42 <- Py.sub t38 t41 ;;
  t43 <- Py.add v9 t42 ;;
  let v9 := t43 in
  Some (Py.Next (v8, v9)).

Definition py_heavy_bound (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_parent v1 ;;
  t2 <- attr_length v1 ;;
  t3 <- attr_capacity v1 ;;
  '(t4, t5, t6) <- Py.unpack3 (VTuple [t1; t2; t3]) ;;
  let v3 := t4 in
  let v4 := t5 in
  let v5 := t6 in
  t7 <- attr_demand v1 ;;
  t8 <- py_subtree_sums fuel v1 t7 ;;
  t9 <- Py.floordiv v5 (VInt 2) ;;
  '(t10, t11) <- Py.unpack2 (VTuple [t8; t9]) ;;
  let v6 := t10 in
  let v7 := t11 in
  t12 <- Py.len v3 ;;
  t13 <- Py.list_of (VInt 0) t12 ;;
  '(t14, t15) <- Py.unpack2 (VTuple [t13; (VInt 0)]) ;;
  let v8 := t14 in
  let v9 := t15 in
  t16 <- Py.add (VInt 0) (VInt 1) ;;
  t17 <- Py.len v3 ;;
  t18 <- Py.range_up t16 t17 ;;
  outcome <- Py.for_loop (py_heavy_bound_loop1 fuel v2 v3 v4 v5 v6 v7) t18 (v8, v9) ;;
  match outcome with
  | inr result => None
  | inl (v8, v9) =>
    t44 <- Py.mul (VInt 2) v9 ;;
    Some t44
  end.

Definition py_has_demand (fuel : nat) (v1 : val) : option val :=
  t1 <- Py.gt v1 (VInt 0) ;;
  Some (VBool t1).

Definition py_can_prune (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- Py.eq t1 (VInt 0) ;;
  Some (VBool t2).

Definition py_can_splice (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_children v1 ;;
  t2 <- Py.len t1 ;;
  t3 <- Py.eq t2 (VInt 1) ;;
  Some (VBool t3).

Definition py_can_peel (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- Py.ge t1 v2 ;;
  Some (VBool t2).

Definition py_is_one_branch (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- py_traffic fuel t1 v2 ;;
  t3 <- Py.eq t2 (VInt 1) ;;
  Some (VBool t3).

Definition py_walk_loop1 (fuel : nat) (state : (val * val)) : option (Py.turn (val * val) val) :=
  let '(yielded, v2) := state in
  t2 <- Py.truth v2 ;;
  if negb t2 then Some (Py.Break (yielded, v2)) else
  '(t3, v2) <- Py.pop v2 ;;
  let v3 := t3 in
  yielded <- Py.append yielded v3 ;;
  v2 <- (
    if (Py.has_class c_Branch v3) then
      t4 <- attr_children v3 ;;
      t5 <- Py.items t4 ;;
      v2 <- Py.extend v2 (rev t5) ;;
      Some v2
    else
      Some v2) ;;
  Some (Py.Next (yielded, v2)).

Definition py_walk (fuel : nat) (v1 : val) : option val :=
  let yielded := VList [] in
  t1 <- Py.items v1 ;;
  let v2 := (VList (rev t1)) in
  outcome <- Py.while_loop (py_walk_loop1 fuel) fuel (yielded, v2) ;;
  match outcome with
  | inr result => None
  | inl (yielded, v2) =>
    Some yielded
  end.

Definition py_leaves_of (fuel : nat) (v1 : val) : option val :=
  t1 <- py_walk fuel v1 ;;
  t2 <- Py.items t1 ;;
  t3 <- Py.keep_if (
    fun item =>
    let v2 := item in
    Some (Py.has_class c_Leaf v2)) t2 ;;
  t4 <- Py.map_each (
    fun item =>
    let v2 := item in
    Some v2) t3 ;;
  Some (VTuple t4).

Definition py_is_pruned (fuel : nat) (v1 : val) : option val :=
  t1 <- py_leaves_of fuel (VTuple [v1]) ;;
  t2 <- Py.items t1 ;;
  t5 <- Py.all (
    fun item =>
    let v2 := item in
    t3 <- attr_demand v2 ;;
    t4 <- Py.gt t3 (VInt 0) ;;
    Some t4) t2 ;;
  Some (VBool t5).

Definition py_can_unzip_loop1 (fuel : nat) (v2 : val) (item : val) (state : val) : option (Py.turn
    val val) :=
  let v3 := state in
  let v4 := item in
  t3 <- attr_demand v4 ;;
  t4 <- py_traffic fuel t3 v2 ;;
  t5 <- Py.add v3 t4 ;;
  let v3 := t5 in
  Some (Py.Next v3).

Definition py_can_unzip (fuel : nat) (v1 v2 : val) : option val :=
  let v3 := (VInt 0) in
  t1 <- attr_children v1 ;;
  t2 <- Py.items t1 ;;
  outcome <- Py.for_loop (py_can_unzip_loop1 fuel v2) t2 v3 ;;
  match outcome with
  | inr result => None
  | inl v3 =>
    t6 <- attr_demand v1 ;;
    t7 <- py_traffic fuel t6 v2 ;;
    t8 <- Py.eq t7 v3 ;;
    Some (VBool t8)
  end.

Definition py_total_demand_loop1 (fuel : nat) (item : val) (state : val) : option (Py.turn val val)
    :=
  let v2 := state in
  let v3 := item in
  t2 <- attr_demand v3 ;;
  t3 <- Py.add v2 t2 ;;
  let v2 := t3 in
  Some (Py.Next v2).

Definition py_total_demand (fuel : nat) (v1 : val) : option val :=
  let v2 := (VInt 0) in
  t1 <- Py.items v1 ;;
  outcome <- Py.for_loop (py_total_demand_loop1 fuel) t1 v2 ;;
  match outcome with
  | inr result => None
  | inl v2 =>
    Some v2
  end.

Definition py_can_group (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.len v1 ;;
  t2 <- Py.eq t1 (VInt 3) ;;
  t3 <- Py.truth (VBool t2) ;;
  t11 <- (
    if t3 then
      t4 <- Py.mul (VInt 3) v2 ;;
      t5 <- py_total_demand fuel v1 ;;
      t6 <- Py.mul (VInt 2) t5 ;;
      t7 <- Py.lt t4 t6 ;;
      t10 <- (
        if t7 then
          t8 <- Py.mul (VInt 4) v2 ;;
          t9 <- Py.le t6 t8 ;;
          Some t9
        else
          Some false) ;;
      Some (VBool t10)
    else
      Some (VBool t2)) ;;
  Some t11.

Definition py_can_unite (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- Py.gt t1 (VInt 0) ;;
  t3 <- Py.truth (VBool t2) ;;
  t12 <- (
    if t3 then
      t4 <- attr_demand v2 ;;
      t5 <- Py.gt t4 (VInt 0) ;;
      t6 <- Py.truth (VBool t5) ;;
      t11 <- (
        if t6 then
          t7 <- attr_demand v1 ;;
          t8 <- attr_demand v2 ;;
          t9 <- Py.add t7 t8 ;;
          t10 <- Py.le t9 v3 ;;
          Some (VBool t10)
        else
          Some (VBool t5)) ;;
      Some t11
    else
      Some (VBool t2)) ;;
  Some t12.

Definition py_can_slide (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- attr_demand v2 ;;
  t3 <- Py.add t1 t2 ;;
  t4 <- py_traffic fuel t3 v3 ;;
  t5 <- attr_demand v1 ;;
  t6 <- py_traffic fuel t5 v3 ;;
  t7 <- Py.eq t4 t6 ;;
  Some (VBool t7).

Definition py_is_light_leaf (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.truth (VBool (Py.has_class c_Leaf v1)) ;;
  t6 <- (
    if t1 then
      t2 <- attr_demand v1 ;;
      t3 <- Py.lt (VInt 0) t2 ;;
      t5 <- (
        if t3 then
          t4 <- Py.lt t2 v2 ;;
          Some t4
        else
          Some false) ;;
      Some (VBool t5)
    else
      Some (VBool (Py.has_class c_Leaf v1))) ;;
  Some t6.

Definition py_are_light_leaves (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.items v1 ;;
  t4 <- Py.all (
    fun item =>
    let v3 := item in
    t2 <- py_is_light_leaf fuel v3 v2 ;;
    t3 <- Py.truth t2 ;;
    Some t3) t1 ;;
  Some (VBool t4).

Definition py_exceed_two_loads (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.len v1 ;;
  t2 <- Py.eq t1 (VInt 3) ;;
  t3 <- Py.truth (VBool t2) ;;
  t7 <- (
    if t3 then
      t4 <- py_total_demand fuel v1 ;;
      t5 <- Py.mul (VInt 2) v2 ;;
      t6 <- Py.gt t4 t5 ;;
      Some (VBool t6)
    else
      Some (VBool t2)) ;;
  Some t7.

Definition py_is_near (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.items v1 ;;
  t3 <- Py.map_each (
    fun item =>
    let v3 := item in
    t2 <- attr_length v3 ;;
    Some t2) t1 ;;
  t4 <- Py.sum_from 0 t3 ;;
  t5 <- Py.le v2 t4 ;;
  Some (VBool t5).

Definition py_is_ranked (fuel : nat) (v1 : val) : option val :=
  t1 <- attr_first v1 ;;
  t2 <- attr_length t1 ;;
  t3 <- attr_second v1 ;;
  t4 <- attr_length t3 ;;
  t5 <- Py.ge t2 t4 ;;
  Some (VBool t5).

Definition py_is_short (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_inner v1 ;;
  t2 <- Py.truth (VBool (Py.has_class c_Branch t1)) ;;
  t6 <- (
    if t2 then
      t3 <- attr_second v1 ;;
      t4 <- attr_length t3 ;;
      t5 <- Py.ge t4 v2 ;;
      Some (VBool t5)
    else
      Some (VBool (Py.has_class c_Branch t1))) ;;
  Some t6.

Definition py_is_chain_level (fuel : nat) (v1 v2 : val) : option val :=
  '(t1, t2, t3) <- Py.unpack3 v1 ;;
  let v3 := t1 in
  let v4 := t2 in
  let v5 := t3 in
  t4 <- (
    if (Py.has_class c_Leaf v3) then
      Some v1
    else
      Some (VTuple [v4; v5])) ;;
  t5 <- py_are_light_leaves fuel t4 v2 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- attr_demand v4 ;;
  t8 <- attr_demand v5 ;;
  t9 <- Py.add t7 t8 ;;
  let v6 := t9 in
  t10 <- Py.lt v2 v6 ;;
  t11 <- Py.truth (VBool t10) ;;
  t33 <- (
    if t11 then
      t12 <- Py.truth (VBool (Py.has_class c_Leaf v3)) ;;
      t16 <- (
        if t12 then
          Some (VBool (Py.has_class c_Leaf v3))
        else
          t13 <- Py.mul (VInt 2) v6 ;;
          t14 <- Py.mul (VInt 3) v2 ;;
          t15 <- Py.le t13 t14 ;;
          Some (VBool t15)) ;;
      t17 <- Py.truth t16 ;;
      t32 <- (
        if t17 then
          t18 <- py_can_slide fuel v3 v4 v2 ;;
          t19 <- Py.truth t18 ;;
          t20 <- Py.truth (VBool (negb t19)) ;;
          t31 <- (
            if t20 then
              t21 <- py_can_slide fuel v3 v5 v2 ;;
              t22 <- Py.truth t21 ;;
              t23 <- Py.truth (VBool (negb t22)) ;;
              t30 <- (
                if t23 then
                  t24 <- py_total_demand fuel v1 ;;
                  t25 <- py_traffic fuel t24 v2 ;;
                  t26 <- attr_demand v3 ;;
                  t27 <- py_traffic fuel t26 v2 ;;
                  t28 <- Py.add t27 (VInt 1) ;;
                  t29 <- Py.eq t25 t28 ;;
                  Some (VBool t29)
                else
                  Some (VBool (negb t22))) ;;
              Some t30
            else
              Some (VBool (negb t19))) ;;
          Some t31
        else
          Some t16) ;;
      Some t32
    else
      Some (VBool t10)) ;;
  Some t33.

Definition py__outranks (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.truth (VBool (Py.has_class c_Leaf v2)) ;;
  t7 <- (
    if t1 then
      t2 <- Py.truth (VBool (Py.has_class c_Branch v1)) ;;
      t6 <- (
        if t2 then
          Some (VBool (Py.has_class c_Branch v1))
        else
          t3 <- attr_length v1 ;;
          t4 <- attr_length v2 ;;
          t5 <- Py.gt t3 t4 ;;
          Some (VBool t5)) ;;
      Some t6
    else
      Some (VBool (Py.has_class c_Leaf v2))) ;;
  Some t7.

Definition py_label (fuel : nat) (v1 : val) : option val :=
  t1 <- Py.len v1 ;;
  t2 <- Py.ne t1 (VInt 3) ;;
  if t2 then
    Some VNone
  else
  '(t3, t4, t5) <- Py.unpack3 v1 ;;
  let v2 := t3 in
  let v3 := t4 in
  let v4 := t5 in
  t6 <- py__outranks fuel v3 v2 ;;
  t7 <- Py.truth t6 ;;
  '(v2, v3) <- (
    if t7 then
      '(t8, t9) <- Py.unpack2 (VTuple [v3; v2]) ;;
      let v2 := t8 in
      let v3 := t9 in
      Some (v2, v3)
    else
      Some (v2, v3)) ;;
  t10 <- py__outranks fuel v4 v3 ;;
  t11 <- Py.truth t10 ;;
  '(v2, v3, v4) <- (
    if t11 then
      '(t12, t13) <- Py.unpack2 (VTuple [v4; v3]) ;;
      let v3 := t12 in
      let v4 := t13 in
      t14 <- py__outranks fuel v3 v2 ;;
      t15 <- Py.truth t14 ;;
      '(v2, v3) <- (
        if t15 then
          '(t16, t17) <- Py.unpack2 (VTuple [v3; v2]) ;;
          let v2 := t16 in
          let v3 := t17 in
          Some (v2, v3)
        else
          Some (v2, v3)) ;;
      Some (v2, v3, v4)
    else
      Some (v2, v3, v4)) ;;
  t18 <- (
    if (Py.has_class c_Leaf v3) then
      Some (Py.has_class c_Leaf v4)
    else
      Some false) ;;
  t19 <- (
    if t18 then
      Some (VNamed c_Level [v2; v3; v4])
    else
      Some VNone) ;;
  Some t19.

Definition py_levels_loop1 (fuel : nat) (state : (val * val * val)) : option (Py.turn (val * val *
    val) val) :=
  let '(yielded, v1, v2) := state in
  if negb (Py.has_class c_Branch v1) then Some (Py.Break (yielded, v1, v2)) else
  t1 <- attr_children v1 ;;
  t2 <- py_label fuel t1 ;;
  let v3 := t2 in
  if negb (negb (Py.is_none v3)) then Some (Py.Break (yielded, v1, v2)) else
  t3 <- attr_length v1 ;;
  t4 <- Py.add v2 t3 ;;
  let v2 := t4 in
  yielded <- Py.append yielded (VTuple [v3; v2]) ;;
  t5 <- attr_inner v3 ;;
  let v1 := t5 in
  Some (Py.Next (yielded, v1, v2)).

Definition py_levels (fuel : nat) (v1 v2 : val) : option val :=
  let yielded := VList [] in
  outcome <- Py.while_loop (py_levels_loop1 fuel) fuel (yielded, v1, v2) ;;
  match outcome with
  | inr result => None
  | inl (yielded, v1, v2) =>
    Some yielded
  end.

Definition py_is_chain_loop1 (fuel : nat) (v2 : val) (item : val) (state : val) : option (Py.turn
    val val) :=
  let v3 := state in
  '(t3, t4) <- Py.unpack2 item ;;
  let v3 := t3 in
  let v4 := t4 in
  t5 <- py_is_chain_level fuel v3 v2 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (Py.Return (VBool false))
  else
  Some (Py.Next v3).

Definition py_is_chain (fuel : nat) (v1 v2 : val) : option val :=
  let v3 := VNone in
  t1 <- py_levels fuel v1 (VInt 0) ;;
  t2 <- Py.items t1 ;;
  outcome <- Py.for_loop (py_is_chain_loop1 fuel v2) t2 v3 ;;
  match outcome with
  | inr result => Some result
  | inl v3 =>
    t7 <- Py.truth (VBool (negb (Py.is_none v3))) ;;
    t9 <- (
      if t7 then
        t8 <- attr_inner v3 ;;
        Some (VBool (Py.has_class c_Leaf t8))
      else
        Some (VBool (negb (Py.is_none v3)))) ;;
    Some t9
  end.

Definition py_is_long_chain (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_chain fuel v1 v3 ;;
  t2 <- Py.truth t1 ;;
  t10 <- (
    if t2 then
      t3 <- py_levels fuel v1 v2 ;;
      t4 <- Py.items t3 ;;
      t9 <- Py.any (
        fun item =>
        '(t5, t6) <- Py.unpack2 item ;;
        let v4 := t5 in
        let v5 := t6 in
        t7 <- py_is_short fuel v4 v5 ;;
        t8 <- Py.truth t7 ;;
        Some t8) t4 ;;
      Some (VBool (negb t9))
    else
      Some t1) ;;
  Some t10.

Definition py_are_long_chains (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- Py.items v1 ;;
  t4 <- Py.all (
    fun item =>
    let v4 := item in
    t2 <- py_is_long_chain fuel v4 v2 v3 ;;
    t3 <- Py.truth t2 ;;
    Some t3) t1 ;;
  Some (VBool t4).

Definition py_hang (fuel : nat) (v1 v2 v3 v4 : val) : option val :=
  Some (VNamed c_Leaf [v1; (VInt 0); v3; v2]).

Definition py_prune (fuel : nat) (v1 v2 : val) : option val :=
  Some (VTuple []).

Definition py_lengthen (fuel : nat) (v1 v2 : val) : option val :=
  if (Py.has_class c_Leaf v1) then
    t1 <- attr_name v1 ;;
    t2 <- attr_length v1 ;;
    t3 <- Py.add t2 v2 ;;
    t4 <- attr_demand v1 ;;
    t5 <- attr_clients v1 ;;
    Some (VNamed c_Leaf [t1; t3; t4; t5])
  else
  t6 <- attr_name v1 ;;
  t7 <- attr_length v1 ;;
  t8 <- Py.add t7 v2 ;;
  t9 <- attr_demand v1 ;;
  t10 <- attr_below v1 ;;
  t11 <- attr_children v1 ;;
  Some (VNamed c_Branch [t6; t8; t9; t10; t11]).

Definition py_splice (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_children v1 ;;
  t2 <- Py.index t1 (VInt 0) ;;
  t3 <- attr_length v1 ;;
  t4 <- py_lengthen fuel t2 t3 ;;
  Some t4.

Definition py_full_loads (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- Py.add v1 (VInt 1) ;;
  t2 <- py_traffic fuel t1 v2 ;;
  t3 <- Py.sub t2 (VInt 1) ;;
  Some t3.

Definition py_peel (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_demand v1 ;;
  t2 <- py_full_loads fuel t1 v3 ;;
  let v4 := t2 in
  t3 <- attr_demand v1 ;;
  t4 <- Py.mul v4 v3 ;;
  t5 <- Py.sub t3 t4 ;;
  let v5 := t5 in
  t6 <- Py.gt v5 (VInt 0) ;;
  t10 <- (
    if t6 then
      t7 <- attr_name v1 ;;
      t8 <- attr_length v1 ;;
      t9 <- attr_clients v1 ;;
      Some (VTuple [(VNamed c_Leaf [t7; t8; v5; t9])])
    else
      Some (VTuple [])) ;;
  let v6 := t10 in
  t11 <- Py.mul (VInt 2) v4 ;;
  t12 <- attr_length v1 ;;
  t13 <- Py.add v2 t12 ;;
  t14 <- Py.mul t11 t13 ;;
  Some (VNamed c_TourSet [(VTuple [(VNamed c_Tour [v4; (VTuple [(VTuple [v1; v3])])])]); t14; v6]).

Definition py_total_length (fuel : nat) (v1 : val) : option val :=
  t1 <- py_walk fuel v1 ;;
  t2 <- Py.items t1 ;;
  t4 <- Py.map_each (
    fun item =>
    let v2 := item in
    t3 <- attr_length v2 ;;
    Some t3) t2 ;;
  t5 <- Py.sum_from 0 t4 ;;
  Some t5.

Definition py_condense (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_name v1 ;;
  t2 <- py_total_length fuel (VTuple [v1]) ;;
  t3 <- attr_demand v1 ;;
  t4 <- py_leaves_of fuel (VTuple [v1]) ;;
  Some (VNamed c_Leaf [t1; t2; t3; t4]).

Definition py_unzip (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_children v1 ;;
  t2 <- Py.items t1 ;;
  t5 <- Py.map_each (
    fun item =>
    let v3 := item in
    t3 <- attr_length v1 ;;
    t4 <- py_lengthen fuel v3 t3 ;;
    Some t4) t2 ;;
  Some (VTuple t5).

Definition py_bound_loop1 (fuel : nat) (v2 : val) (item : val) (state : val) : option (Py.turn val
    val) :=
  let v3 := state in
  let v4 := item in
  t2 <- attr_length v4 ;;
  t3 <- Py.mul (VInt 2) t2 ;;
  t4 <- attr_demand v4 ;;
  t5 <- py_traffic fuel t4 v2 ;;
  t6 <- Py.mul t3 t5 ;;
  t7 <- Py.add v3 t6 ;;
  let v3 := t7 in
  v3 <- (
    if (Py.has_class c_Branch v4) then
      t8 <- attr_below v4 ;;
      t9 <- Py.add v3 t8 ;;
      let v3 := t9 in
      Some v3
    else
      Some v3) ;;
  Some (Py.Next v3).

Definition py_bound (fuel : nat) (v1 v2 : val) : option val :=
  let v3 := (VInt 0) in
  t1 <- Py.items v1 ;;
  outcome <- Py.for_loop (py_bound_loop1 fuel v2) t1 v3 ;;
  match outcome with
  | inr result => None
  | inl v3 =>
    Some v3
  end.

Definition py_branch_over (fuel : nat) (v1 v2 v3 v4 : val) : option val :=
  t1 <- py_total_demand fuel v3 ;;
  t2 <- py_bound fuel v3 v4 ;;
  Some (VNamed c_Branch [v1; v2; t1; t2; v3]).

Definition py_group (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_branch_over fuel v1 (VInt 0) v2 v3 ;;
  Some t1.

Definition py_unite (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_name v1 ;;
  t2 <- attr_length v1 ;;
  t3 <- attr_length v2 ;;
  t4 <- Py.add t2 t3 ;;
  t5 <- attr_demand v1 ;;
  t6 <- attr_demand v2 ;;
  t7 <- Py.add t5 t6 ;;
  Some (VNamed c_Leaf [t1; t4; t7; (VTuple [v1; v2])]).

Definition py_slide (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_name v1 ;;
  t2 <- attr_length v1 ;;
  t3 <- attr_children v1 ;;
  t4 <- Py.items t3 ;;
  t5 <- py_branch_over fuel t1 t2 (VTuple (t4 ++ [v2])%list) v3 ;;
  Some t5.

Definition py_one_tour_each_loop1 (fuel : nat) (v2 : val) (item : val) (state : (val * val)) :
    option (Py.turn (val * val) val) :=
  let '(v3, v4) := state in
  let v5 := item in
  t4 <- attr_demand v5 ;;
  v3 <- Py.append v3 (VNamed c_Tour [(VInt 1); (VTuple [(VTuple [v5; t4])])]) ;;
  t5 <- attr_length v5 ;;
  t6 <- Py.add v2 t5 ;;
  t7 <- Py.mul (VInt 2) t6 ;;
  t8 <- Py.add v4 t7 ;;
  let v4 := t8 in
  Some (Py.Next (v3, v4)).

Definition py_one_tour_each (fuel : nat) (v1 v2 : val) : option val :=
  '(t1, t2) <- Py.unpack2 (VTuple [(VList []); (VInt 0)]) ;;
  let v3 := t1 in
  let v4 := t2 in
  t3 <- Py.items v1 ;;
  outcome <- Py.for_loop (py_one_tour_each_loop1 fuel v2) t3 (v3, v4) ;;
  match outcome with
  | inr result => None
  | inl (v3, v4) =>
    t9 <- Py.items v3 ;;
    Some (VNamed c_TourSet [(VTuple t9); v4; (VTuple [])])
  end.

Definition py_three_leaves_near (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_one_tour_each fuel v1 v2 ;;
  Some t1.

Definition py_three_leaves_far (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- Py.items v1 ;;
  t3 <- Py.sorted (
    fun item =>
    let v10 := item in
    t2 <- attr_length v10 ;;
    Some t2) t1 ;;
  '(t4, t5, t6) <- Py.unpack3 t3 ;;
  let v4 := t4 in
  let v5 := t5 in
  let v6 := t6 in
  t7 <- attr_demand v6 ;;
  t8 <- Py.sub v3 t7 ;;
  let v7 := t8 in
  t9 <- attr_demand v6 ;;
  let v8 := (VNamed c_Tour [(VInt 1); (VTuple [(VTuple [v6; t9]); (VTuple [v4; v7])])]) in
  t10 <- attr_name v4 ;;
  t11 <- attr_length v4 ;;
  t12 <- attr_demand v4 ;;
  t13 <- Py.sub t12 v7 ;;
  t14 <- attr_clients v4 ;;
  let v9 := (VNamed c_Leaf [t10; t11; t13; t14]) in
  t15 <- attr_length v4 ;;
  t16 <- Py.add v2 t15 ;;
  t17 <- attr_length v6 ;;
  t18 <- Py.add t16 t17 ;;
  t19 <- Py.mul (VInt 2) t18 ;;
  Some (VNamed c_TourSet [(VTuple [v8]); t19; (VTuple [v9; v5])]).

Definition py_short_chain (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_first v1 ;;
  t2 <- attr_second v1 ;;
  t3 <- py_one_tour_each fuel (VTuple [t1; t2]) v2 ;;
  Some t3.

Definition py_start_climb (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_inner v1 ;;
  let v3 := t1 in
  if negb (Py.has_class c_Leaf v3) then None else
  t2 <- attr_demand v3 ;;
  t3 <- attr_length v3 ;;
  t4 <- Py.add v2 t3 ;;
  t5 <- Py.mul (VInt 2) t4 ;;
  Some (VNamed c_Climb [(VTuple [(VTuple [v3; t2])]); t5]).

Definition py_load_loop1 (fuel : nat) (item : val) (state : val) : option (Py.turn val val) :=
  let v2 := state in
  '(t2, t3) <- Py.unpack2 item ;;
  let v3 := t2 in
  let v4 := t3 in
  t4 <- Py.add v2 v4 ;;
  let v2 := t4 in
  Some (Py.Next v2).

Definition py_load (fuel : nat) (v1 : val) : option val :=
  let v2 := (VInt 0) in
  t1 <- Py.items v1 ;;
  outcome <- Py.for_loop (py_load_loop1 fuel) t1 v2 ;;
  match outcome with
  | inr result => None
  | inl v2 =>
    Some v2
  end.

Definition py_climb_level (fuel : nat) (v1 v2 v3 v4 : val) : option val :=
  '(t1, t2, t3) <- Py.unpack3 v2 ;;
  let v5 := t1 in
  let v6 := t2 in
  let v7 := t3 in
  t4 <- attr_stops v1 ;;
  t5 <- py_load fuel t4 ;;
  t6 <- Py.sub v4 t5 ;;
  let v8 := t6 in
  t7 <- attr_stops v1 ;;
  t8 <- Py.items t7 ;;
  let v9 := (VNamed c_Tour [(VInt 1); (VTuple (t8 ++ [(VTuple [v7; v8])])%list)]) in
  t9 <- attr_demand v6 ;;
  t10 <- attr_demand v7 ;;
  t11 <- Py.sub t10 v8 ;;
  let v10 := (VTuple [(VTuple [v6; t9]); (VTuple [v7; t11])]) in
  t12 <- attr_cost v1 ;;
  t13 <- attr_length v6 ;;
  t14 <- Py.add v3 t13 ;;
  t15 <- attr_length v7 ;;
  t16 <- Py.mul (VInt 2) t15 ;;
  t17 <- Py.add t14 t16 ;;
  t18 <- Py.mul (VInt 2) t17 ;;
  t19 <- Py.add t12 t18 ;;
  Some (VTuple [v9; (VNamed c_Climb [v10; t19])]).

Definition py_cascade_loop1 (fuel : nat) (v3 : val) (item : val) (state : (val * val)) : option
    (Py.turn (val * val) val) :=
  let '(v5, v6) := state in
  '(t11, t12) <- Py.unpack2 item ;;
  let v7 := t11 in
  let v8 := t12 in
  t13 <- py_climb_level fuel v6 v7 v8 v3 ;;
  '(t14, t15) <- Py.unpack2 t13 ;;
  let v9 := t14 in
  let v6 := t15 in
  v5 <- Py.append v5 v9 ;;
  Some (Py.Next (v5, v6)).

Definition py_cascade (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_levels fuel v1 v2 ;;
  t2 <- Py.items t1 ;;
  t3 <- Py.slice_backwards (VList t2) ;;
  let v4 := t3 in
  t4 <- Py.index v4 (VInt 0) ;;
  '(t5, t6) <- Py.unpack2 t4 ;;
  t7 <- py_start_climb fuel t5 t6 ;;
  '(t8, t9) <- Py.unpack2 (VTuple [(VList []); t7]) ;;
  let v5 := t8 in
  let v6 := t9 in
  t10 <- Py.items v4 ;;
  outcome <- Py.for_loop (py_cascade_loop1 fuel v3) t10 (v5, v6) ;;
  match outcome with
  | inr result => None
  | inl (v5, v6) =>
    t16 <- Py.items v5 ;;
    t17 <- attr_stops v6 ;;
    t18 <- attr_cost v6 ;;
    Some (VNamed c_TourSet [(VTuple (t16 ++ [(VNamed c_Tour [(VInt 1); t17])])%list); t18; (VTuple
        [])])
  end.

Definition py_sibling_chains (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- Py.index v1 (VInt 0) ;;
  t2 <- py_cascade fuel t1 v2 v3 ;;
  t3 <- Py.index v1 (VInt 1) ;;
  t4 <- py_cascade fuel t3 v2 v3 ;;
  '(t5, t6) <- Py.unpack2 (VTuple [t2; t4]) ;;
  let v5 := t5 in
  let v6 := t6 in
  t7 <- attr_tours v5 ;;
  t8 <- attr_tours v6 ;;
  t9 <- Py.add t7 t8 ;;
  t10 <- attr_cost v5 ;;
  t11 <- attr_cost v6 ;;
  t12 <- Py.add t10 t11 ;;
  Some (VNamed c_TourSet [t9; t12; (VTuple [])]).

Definition py_root_chain (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_cascade fuel v1 (VInt 0) v2 ;;
  Some t1.

Definition py_root_branch (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_one_tour_each fuel (VTuple [v1]) (VInt 0) ;;
  Some t1.

Definition py_Run_collects (fuel : nat) (v1 : val) : option val :=
  Some (VBool (Py.has_class c_TourSet v1)).

Definition py_is_well_formed_loop1 (fuel : nat) (item : val) (state : val) : option (Py.turn val
    val) :=
  let v4 := state in
  let v5 := item in
  t5 <- attr_length v5 ;;
  t6 <- Py.lt t5 (VInt 0) ;;
  t12 <- (
    if t6 then
      Some true
    else
      t7 <- attr_demand v5 ;;
      t8 <- Py.lt t7 (VInt 0) ;;
      t11 <- (
        if t8 then
          Some true
        else
          t9 <- attr_name v5 ;;
          t10 <- Py.contains t9 v4 ;;
          Some t10) ;;
      Some t11) ;;
  if t12 then
    Some (Py.Return (VBool false))
  else
  t13 <- attr_name v5 ;;
  v4 <- Py.store v4 t13 (VBool true) ;;
  Some (Py.Next v4).

Definition py_is_well_formed (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- Py.gt v2 (VInt 0) ;;
  t3 <- (
    if t1 then
      t2 <- Py.ge v3 (VInt 0) ;;
      Some t2
    else
      Some false) ;;
  if (negb t3) then
    Some (VBool false)
  else
  let v4 := (VDict []) in
  t4 <- Py.items v1 ;;
  outcome <- Py.for_loop (py_is_well_formed_loop1 fuel) t4 v4 ;;
  match outcome with
  | inr result => Some result
  | inl v4 =>
    Some (VBool true)
  end.

Definition py_hang_preconditions (fuel : nat) (v1 v2 v3 v4 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple []) v4 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_has_demand fuel v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_hang_checked (fuel : nat) (v1 v2 v3 v4 : val) : option val :=
  met <- py_hang_preconditions fuel v1 v2 v3 v4 ;;
  match met with VBool true => py_hang fuel v1 v2 v3 v4 | _ => None end.

Definition py_Run_hang (fuel : nat) (run v1 v2 v3 v4 : val) : option (val * val) :=
  result <- py_hang_checked fuel v1 v2 v3 v4 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_cache_holds (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- attr_children v1 ;;
  t2 <- Py.len t1 ;;
  t3 <- Py.gt t2 (VInt 0) ;;
  t4 <- Py.truth (VBool t3) ;;
  t19 <- (
    if t4 then
      t5 <- attr_children v1 ;;
      t6 <- py_is_well_formed fuel t5 v2 (VInt 0) ;;
      t7 <- Py.truth t6 ;;
      t18 <- (
        if t7 then
          t8 <- attr_demand v1 ;;
          t9 <- attr_children v1 ;;
          t10 <- py_total_demand fuel t9 ;;
          t11 <- Py.eq t8 t10 ;;
          t12 <- Py.truth (VBool t11) ;;
          t17 <- (
            if t12 then
              t13 <- attr_below v1 ;;
              t14 <- attr_children v1 ;;
              t15 <- py_bound fuel t14 v2 ;;
              t16 <- Py.eq t13 t15 ;;
              Some (VBool t16)
            else
              Some (VBool t11)) ;;
          Some t17
        else
          Some t6) ;;
      Some t18
    else
      Some (VBool t3)) ;;
  Some t19.

Definition py_all_caches_hold (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_walk fuel v1 ;;
  t2 <- Py.items t1 ;;
  t3 <- Py.keep_if (
    fun item =>
    let v3 := item in
    Some (Py.has_class c_Branch v3)) t2 ;;
  t6 <- Py.all (
    fun item =>
    let v3 := item in
    t4 <- py_cache_holds fuel v3 v2 ;;
    t5 <- Py.truth t4 ;;
    Some t5) t3 ;;
  Some (VBool t6).

Definition py_has_distinct_names_loop1 (fuel : nat) (item : val) (state : val) : option (Py.turn
    val val) :=
  let v2 := state in
  let v3 := item in
  t3 <- attr_name v3 ;;
  t4 <- Py.contains t3 v2 ;;
  if t4 then
    Some (Py.Return (VBool false))
  else
  t5 <- attr_name v3 ;;
  v2 <- Py.store v2 t5 (VBool true) ;;
  Some (Py.Next v2).

Definition py_has_distinct_names (fuel : nat) (v1 : val) : option val :=
  let v2 := (VDict []) in
  t1 <- py_walk fuel v1 ;;
  t2 <- Py.items t1 ;;
  outcome <- Py.for_loop (py_has_distinct_names_loop1 fuel) t2 v2 ;;
  match outcome with
  | inr result => Some result
  | inl v2 =>
    Some (VBool true)
  end.

Definition py_cascade_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v3 v2 ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_all_caches_hold fuel (VTuple [v1]) v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_has_distinct_names fuel (VTuple [v1]) ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- py_is_long_chain fuel v1 v2 v3 ;;
  t8 <- Py.truth t7 ;;
  if (negb t8) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_cascade_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_cascade_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_cascade fuel v1 v2 v3 | _ => None end.

Definition py_root_chain_checking (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_cascade_checked fuel v1 (VInt 0) v2 ;;
  Some t1.

Definition py_root_chain_preconditions (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v2 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_all_caches_hold fuel (VTuple [v1]) v2 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_has_distinct_names fuel (VTuple [v1]) ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- py_is_long_chain fuel v1 (VInt 0) v2 ;;
  t8 <- Py.truth t7 ;;
  if (negb t8) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_root_chain_checked (fuel : nat) (v1 v2 : val) : option val :=
  met <- py_root_chain_preconditions fuel v1 v2 ;;
  match met with VBool true => py_root_chain_checking fuel v1 v2 | _ => None end.

Definition py_Run_root_chain (fuel : nat) (run v1 v2 : val) : option (val * val) :=
  result <- py_root_chain_checked fuel v1 v2 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_root_branch_preconditions (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v2 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_is_one_branch fuel v1 v2 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_root_branch_checked (fuel : nat) (v1 v2 : val) : option val :=
  met <- py_root_branch_preconditions fuel v1 v2 ;;
  match met with VBool true => py_root_branch fuel v1 v2 | _ => None end.

Definition py_Run_root_branch (fuel : nat) (run v1 v2 : val) : option (val * val) :=
  result <- py_root_branch_checked fuel v1 v2 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_finish_loop1 (fuel : nat) (item : val) (state : val) : option (Py.turn val (val *
    val)) :=
  let v1 := state in
  let v5 := item in
  t6 <- attr_capacity v1 ;;
  '(t7, v1) <- py_Run_root_branch fuel v1 v5 t6 ;;
  Some (Py.Next v1).

Definition py_finish (fuel : nat) (v1 v2 : val) : option (val * val) :=
  '(t1, t2) <- Py.unpack2 v2 ;;
  let v3 := t1 in
  let v4 := t2 in
  v1 <- (
    if (negb (Py.is_none v4)) then
      t3 <- attr_capacity v1 ;;
      '(t4, v1) <- py_Run_root_chain fuel v1 v4 t3 ;;
      Some v1
    else
      Some v1) ;;
  t5 <- Py.items v3 ;;
  outcome <- Py.for_loop (py_finish_loop1 fuel) t5 v1 ;;
  match outcome with
  | inr result => None
  | inl v1 =>
    Some (VNone, v1)
  end.

Definition py_sibling_chains_checking (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- Py.index v1 (VInt 0) ;;
  t2 <- py_cascade_checked fuel t1 v2 v3 ;;
  t3 <- Py.index v1 (VInt 1) ;;
  t4 <- py_cascade_checked fuel t3 v2 v3 ;;
  '(t5, t6) <- Py.unpack2 (VTuple [t2; t4]) ;;
  let v5 := t5 in
  let v6 := t6 in
  t7 <- attr_tours v5 ;;
  t8 <- attr_tours v6 ;;
  t9 <- Py.add t7 t8 ;;
  t10 <- attr_cost v5 ;;
  t11 <- attr_cost v6 ;;
  t12 <- Py.add t10 t11 ;;
  Some (VNamed c_TourSet [t9; t12; (VTuple [])]).

Definition py_sibling_chains_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel v1 v3 v2 ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_all_caches_hold fuel v1 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_has_distinct_names fuel v1 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- Py.len v1 ;;
  t8 <- Py.eq t7 (VInt 2) ;;
  if (negb t8) then
    Some (VBool false)
  else
  t9 <- py_are_long_chains fuel v1 v2 v3 ;;
  t10 <- Py.truth t9 ;;
  if (negb t10) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_sibling_chains_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_sibling_chains_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_sibling_chains_checking fuel v1 v2 v3 | _ => None end.

Definition py_Run_sibling_chains (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_sibling_chains_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_peel_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v3 v2 ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_can_peel fuel v1 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_peel_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_peel_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_peel fuel v1 v2 v3 | _ => None end.

Definition py_Run_peel (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_peel_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_slide_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- attr_children v1 ;;
  t2 <- Py.items t1 ;;
  t3 <- py_is_well_formed fuel (VTuple ([v1] ++ [v2] ++ t2)%list) v3 (VInt 0) ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_cache_holds fuel v1 v3 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- py_can_slide fuel v1 v2 v3 ;;
  t8 <- Py.truth t7 ;;
  if (negb t8) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_slide_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_slide_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_slide fuel v1 v2 v3 | _ => None end.

Definition py_Run_slide (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_slide_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_unite_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1; v2]) v3 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_can_unite fuel v1 v2 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_unite_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_unite_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_unite fuel v1 v2 v3 | _ => None end.

Definition py_Run_unite (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_unite_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py__tuck (fuel : nat) (v1 v2 v3 : val) : option (val * val) :=
  t1 <- attr_children v2 ;;
  t2 <- py_label fuel t1 ;;
  let v4 := t2 in
  if negb (negb (Py.is_none v4)) then None else
  t3 <- attr_capacity v1 ;;
  '(t4, v1) <- py_Run_slide fuel v1 v2 v3 t3 ;;
  let v5 := t4 in
  t5 <- attr_first v4 ;;
  t6 <- attr_capacity v1 ;;
  '(t7, v1) <- py_Run_unite fuel v1 t5 v3 t6 ;;
  let v6 := t7 in
  t8 <- attr_name v5 ;;
  t9 <- attr_length v5 ;;
  t10 <- attr_inner v4 ;;
  t11 <- attr_second v4 ;;
  t12 <- attr_capacity v1 ;;
  t13 <- py_branch_over fuel t8 t9 (VTuple [t10; v6; t11]) t12 ;;
  Some (t13, v1).

Definition py_group_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel v2 v3 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_can_group fuel v2 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_group_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_group_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_group fuel v1 v2 v3 | _ => None end.

Definition py_Run_group (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_group_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_three_leaves_near_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel v1 v3 v2 ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_are_light_leaves fuel v1 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_exceed_two_loads fuel v1 v3 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- py_is_near fuel v1 v2 ;;
  t8 <- Py.truth t7 ;;
  if (negb t8) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_three_leaves_near_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_three_leaves_near_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_three_leaves_near fuel v1 v2 v3 | _ => None end.

Definition py_Run_three_leaves_near (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_three_leaves_near_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_three_leaves_far_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel v1 v3 v2 ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_are_light_leaves fuel v1 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_exceed_two_loads fuel v1 v3 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- py_is_near fuel v1 v2 ;;
  t8 <- Py.truth t7 ;;
  if (negb (negb t8)) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_three_leaves_far_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_three_leaves_far_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_three_leaves_far fuel v1 v2 v3 | _ => None end.

Definition py_Run_three_leaves_far (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_three_leaves_far_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_Run_three_leaves (fuel : nat) (v1 v2 v3 : val) : option (val * val) :=
  if Py.has_class c_Run v1 then
    t1 <- py_is_near fuel v2 v3 ;;
    t2 <- Py.truth t1 ;;
    if t2 then
      t3 <- attr_capacity v1 ;;
      '(t4, v1) <- py_Run_three_leaves_near fuel v1 v2 v3 t3 ;;
      Some (t4, v1)
    else
    t5 <- attr_capacity v1 ;;
    '(t6, v1) <- py_Run_three_leaves_far fuel v1 v2 v3 t5 ;;
    Some (t6, v1)
  else
    None.

Definition py_admit (fuel : nat) (v1 v2 v3 v4 : val) : option (val * val) :=
  '(t1, t2) <- Py.unpack2 v2 ;;
  let v5 := t1 in
  let v6 := t2 in
  t3 <- attr_capacity v1 ;;
  let v7 := t3 in
  if (Py.has_class c_Branch v3) then
    if (Py.is_none v6) then
      Some ((VTuple [(VTuple [(VTuple []); v3]); v5]), v1)
    else
    '(t4, v1) <- py_Run_sibling_chains fuel v1 (VTuple [v6; v3]) v4 v7 ;;
    Some ((VTuple [(VTuple [v5; VNone]); (VTuple [])]), v1)
  else
  t5 <- attr_demand v3 ;;
  t6 <- Py.sub v7 t5 ;;
  let v8 := t6 in
  t7 <- Py.le v8 (VInt 0) ;;
  if t7 then
    '(t8, v1) <- py_Run_peel fuel v1 v3 v4 v7 ;;
    t9 <- attr_left t8 ;;
    Some ((VTuple [v2; t9]), v1)
  else
  t12 <- (
    if (negb (Py.is_none v6)) then
      t10 <- py_can_slide fuel v6 v3 v7 ;;
      t11 <- Py.truth t10 ;;
      Some t11
    else
      Some false) ;;
  if t12 then
    '(t13, v1) <- py__tuck fuel v1 v6 v3 ;;
    Some ((VTuple [(VTuple [v5; t13]); (VTuple [])]), v1)
  else
  t14 <- Py.truth v5 ;;
  if (negb t14) then
    Some ((VTuple [(VTuple [(VTuple [v3]); v6]); (VTuple [])]), v1)
  else
  t15 <- Py.index v5 (VInt 0) ;;
  let v9 := t15 in
  t16 <- attr_demand v9 ;;
  t17 <- Py.le t16 v8 ;;
  if t17 then
    t18 <- Py.slice_from v5 (VInt 1) ;;
    '(t19, v1) <- py_Run_unite fuel v1 v9 v3 v7 ;;
    Some ((VTuple [(VTuple [t18; v6]); (VTuple [t19])]), v1)
  else
  t20 <- Py.len v5 ;;
  t21 <- Py.eq t20 (VInt 1) ;;
  if t21 then
    Some ((VTuple [(VTuple [(VTuple [v9; v3]); v6]); (VTuple [])]), v1)
  else
  t22 <- Py.index v5 (VInt 1) ;;
  let v10 := t22 in
  t23 <- attr_demand v10 ;;
  t24 <- Py.le t23 v8 ;;
  if t24 then
    '(t25, v1) <- py_Run_unite fuel v1 v10 v3 v7 ;;
    Some ((VTuple [(VTuple [(VTuple [v9]); v6]); (VTuple [t25])]), v1)
  else
  t26 <- attr_demand v9 ;;
  t27 <- attr_demand v10 ;;
  t28 <- Py.add t26 t27 ;;
  t29 <- attr_demand v3 ;;
  t30 <- Py.add t28 t29 ;;
  t31 <- Py.mul (VInt 2) v7 ;;
  t32 <- Py.le t30 t31 ;;
  if t32 then
    '(t33, v1) <- Py.next_name v1 ;;
    '(t34, v1) <- py_Run_group fuel v1 t33 (VTuple [v9; v10; v3]) v7 ;;
    Some ((VTuple [(VTuple [(VTuple []); v6]); (VTuple [t34])]), v1)
  else
  '(t35, v1) <- py_Run_three_leaves fuel v1 (VTuple [v9; v10; v3]) v4 ;;
  t36 <- attr_left t35 ;;
  Some ((VTuple [(VTuple [(VTuple []); v6]); t36]), v1).

Definition py_absorb_loop2 (fuel : nat) (v4 : val) (state : (val * val * val)) : option (Py.turn
    (val * val * val) (val * val)) :=
  let '(v1, v2, v6) := state in
  t5 <- Py.truth v6 ;;
  if negb t5 then Some (Py.Break (v1, v2, v6)) else
  t6 <- Py.index v6 (VInt 0) ;;
  '(t7, v1) <- py_admit fuel v1 v2 t6 v4 ;;
  '(t8, t9) <- Py.unpack2 t7 ;;
  let v2 := t8 in
  let v7 := t9 in
  t10 <- Py.slice_from v6 (VInt 1) ;;
  t11 <- Py.add v7 t10 ;;
  let v6 := t11 in
  Some (Py.Next (v1, v2, v6)).

Definition py_absorb_loop1 (fuel : nat) (v4 : val) (item : val) (state : (val * val)) : option
    (Py.turn (val * val) (val * val)) :=
  let '(v1, v2) := state in
  let v5 := item in
  '(t2, v1) <- py_admit fuel v1 v2 v5 v4 ;;
  '(t3, t4) <- Py.unpack2 t2 ;;
  let v2 := t3 in
  let v6 := t4 in
  outcome <- Py.while_loop (py_absorb_loop2 fuel v4) fuel (v1, v2, v6) ;;
  match outcome with
  | inr result => None
  | inl (v1, v2, v6) =>
    Some (Py.Next (v1, v2))
  end.

Definition py_absorb (fuel : nat) (v1 v2 v3 v4 : val) : option (val * val) :=
  t1 <- Py.items v3 ;;
  outcome <- Py.for_loop (py_absorb_loop1 fuel v4) t1 (v1, v2) ;;
  match outcome with
  | inr result => None
  | inl (v1, v2) =>
    Some (v2, v1)
  end.

Definition py_prune_preconditions (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v2 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_can_prune fuel v1 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_prune_checked (fuel : nat) (v1 v2 : val) : option val :=
  met <- py_prune_preconditions fuel v1 v2 ;;
  match met with VBool true => py_prune fuel v1 v2 | _ => None end.

Definition py_Run_prune (fuel : nat) (run v1 v2 : val) : option (val * val) :=
  result <- py_prune_checked fuel v1 v2 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_splice_preconditions (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v2 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_cache_holds fuel v1 v2 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_can_splice fuel v1 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_splice_checked (fuel : nat) (v1 v2 : val) : option val :=
  met <- py_splice_preconditions fuel v1 v2 ;;
  match met with VBool true => py_splice fuel v1 v2 | _ => None end.

Definition py_Run_splice (fuel : nat) (run v1 v2 : val) : option (val * val) :=
  result <- py_splice_checked fuel v1 v2 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_unzip_preconditions (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py_is_well_formed fuel (VTuple [v1]) v2 (VInt 0) ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_cache_holds fuel v1 v2 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_can_unzip fuel v1 v2 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_unzip_checked (fuel : nat) (v1 v2 : val) : option val :=
  met <- py_unzip_preconditions fuel v1 v2 ;;
  match met with VBool true => py_unzip fuel v1 v2 | _ => None end.

Definition py_Run_unzip (fuel : nat) (run v1 v2 : val) : option (val * val) :=
  result <- py_unzip_checked fuel v1 v2 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_short_chain_preconditions (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py_is_well_formed fuel v1 v3 v2 ;;
  t2 <- Py.truth t1 ;;
  if (negb t2) then
    Some (VBool false)
  else
  t3 <- py_is_chain_level fuel v1 v3 ;;
  t4 <- Py.truth t3 ;;
  if (negb t4) then
    Some (VBool false)
  else
  t5 <- py_is_ranked fuel v1 ;;
  t6 <- Py.truth t5 ;;
  if (negb t6) then
    Some (VBool false)
  else
  t7 <- py_is_short fuel v1 v2 ;;
  t8 <- Py.truth t7 ;;
  if (negb t8) then
    Some (VBool false)
  else
  Some (VBool true).

Definition py_short_chain_checked (fuel : nat) (v1 v2 v3 : val) : option val :=
  met <- py_short_chain_preconditions fuel v1 v2 v3 ;;
  match met with VBool true => py_short_chain fuel v1 v2 v3 | _ => None end.

Definition py_Run_short_chain (fuel : nat) (run v1 v2 v3 : val) : option (val * val) :=
  result <- py_short_chain_checked fuel v1 v2 v3 ;;
  answer <- py_Run_collects fuel result ;;
  wanted <- Py.truth answer ;;
  run <- Py.after_step wanted run result ;;
  Some (result, run).

Definition py_hand_up (fuel : nat) (v1 v2 v3 v4 v5 v6 : val) : option (val * val) :=
  '(t1, t2) <- Py.unpack2 v2 ;;
  let v7 := t1 in
  let v8 := t2 in
  t3 <- attr_capacity v1 ;;
  let v9 := t3 in
  t5 <- (
    if (Py.is_none v8) then
      t4 <- Py.truth v7 ;;
      Some (negb t4)
    else
      Some false) ;;
  if t5 then
    let v10 := (VNamed c_Leaf [v3; v4; v5; v3]) in
    t6 <- Py.gt v5 (VInt 0) ;;
    '(t8, v1) <- (
      if t6 then
        Some ((VTuple [v10]), v1)
      else
        '(t7, v1) <- py_Run_prune fuel v1 v10 v9 ;;
        Some (t7, v1)) ;;
    Some (t8, v1)
  else
  t10 <- (
    if (Py.is_none v8) then
      Some v7
    else
      t9 <- Py.items v7 ;;
      Some (VTuple ([v8] ++ t9)%list)) ;;
  let v11 := t10 in
  t11 <- py_branch_over fuel v3 v4 v11 v9 ;;
  let v12 := t11 in
  t12 <- Py.len v11 ;;
  t13 <- Py.eq t12 (VInt 1) ;;
  if t13 then
    '(t14, v1) <- py_Run_splice fuel v1 v12 v9 ;;
    Some ((VTuple [t14]), v1)
  else
  t15 <- Py.len v11 ;;
  t16 <- Py.eq t15 (VInt 2) ;;
  t19 <- (
    if t16 then
      Some true
    else
      t17 <- py_can_unzip fuel v12 v9 ;;
      t18 <- Py.truth t17 ;;
      Some t18) ;;
  if t19 then
    '(t20, v1) <- py_Run_unzip fuel v1 v12 v9 ;;
    Some (t20, v1)
  else
  t21 <- py_label fuel v11 ;;
  let v13 := t21 in
  if negb (negb (Py.is_none v13)) then None else
  t22 <- py_is_short fuel v13 v6 ;;
  t23 <- Py.truth t22 ;;
  if t23 then
    '(t24, v1) <- py_Run_short_chain fuel v1 v13 v6 v9 ;;
    t25 <- attr_inner v13 ;;
    t26 <- py_branch_over fuel v3 v4 (VTuple [t25]) v9 ;;
    '(t27, v1) <- py_Run_splice fuel v1 t26 v9 ;;
    Some ((VTuple [t27]), v1)
  else
  Some ((VTuple [v12]), v1).

Definition py_as_pile (fuel : nat) (v1 : val) : option val :=
  t1 <- Py.truth v1 ;;
  t3 <- (
    if t1 then
      t2 <- Py.index v1 (VInt 0) ;;
      Some (Py.has_class c_Branch t2)
    else
      Some false) ;;
  if t3 then
    t4 <- Py.slice_from v1 (VInt 1) ;;
    t5 <- Py.index v1 (VInt 0) ;;
    Some (VTuple [t4; t5])
  else
  Some (VTuple [v1; VNone]).

Definition py_sweep_loop1 (fuel : nat) (v2 v3 v4 v5 v6 v7 : val) (item : val) (state : (val * val))
    : option (Py.turn (val * val) (val * val)) :=
  let '(v1, v8) := state in
  let v9 := item in
  '(t12, v8) <- Py.pop v8 ;;
  t13 <- attr_demand v2 ;;
  t14 <- Py.index t13 v9 ;;
  '(t15, t16) <- Py.unpack2 (VTuple [t12; t14]) ;;
  let v10 := t15 in
  let v11 := t16 in
  t17 <- Py.gt v11 (VInt 0) ;;
  t24 <- (
    if t17 then
      t18 <- Py.eq v9 (VInt 0) ;;
      t23 <- (
        if t18 then
          Some true
        else
          t19 <- Py.index v10 (VInt 0) ;;
          t20 <- Py.truth t19 ;;
          t22 <- (
            if t20 then
              Some true
            else
              t21 <- Py.index v10 (VInt 1) ;;
              Some (negb (Py.is_none t21))) ;;
          Some t22) ;;
      Some t23
    else
      Some false) ;;
  '(v1, v10, v11) <- (
    if t24 then
      '(t25, v1) <- Py.next_name v1 ;;
      t26 <- attr_capacity v1 ;;
      '(t27, v1) <- py_Run_hang fuel v1 t25 v9 v11 t26 ;;
      let v12 := t27 in
      t28 <- Py.index v6 v9 ;;
      '(t29, v1) <- py_absorb fuel v1 v10 (VTuple [v12]) t28 ;;
      '(t30, t31) <- Py.unpack2 (VTuple [t29; (VInt 0)]) ;;
      let v10 := t30 in
      let v11 := t31 in
      Some (v1, v10, v11)
    else
      Some (v1, v10, v11)) ;;
  t32 <- Py.eq v9 (VInt 0) ;;
  '(v1, v8) <- (
    if t32 then
      '(t33, v1) <- py_finish fuel v1 v10 ;;
      Some (v1, v8)
    else
      t34 <- Py.index v4 v9 ;;
      t35 <- Py.index v5 v9 ;;
      t36 <- Py.index v6 v9 ;;
      '(t37, v1) <- py_hand_up fuel v1 v10 v9 t35 v11 t36 ;;
      '(t38, t39) <- Py.unpack2 (VTuple [t34; t37]) ;;
      let v13 := t38 in
      let v14 := t39 in
      t40 <- Py.gt v11 (VInt 0) ;;
      t47 <- (
        if t40 then
          Some true
        else
          t41 <- Py.index v8 v13 ;;
          t42 <- Py.index t41 (VInt 0) ;;
          t43 <- Py.truth t42 ;;
          t46 <- (
            if t43 then
              Some true
            else
              t44 <- Py.index v8 v13 ;;
              t45 <- Py.index t44 (VInt 1) ;;
              Some (negb (Py.is_none t45))) ;;
          Some t46) ;;
      '(v1, v8) <- (
        if t47 then
          t48 <- Py.index v8 v13 ;;
          t49 <- Py.index v6 v13 ;;
          '(t50, v1) <- py_absorb fuel v1 t48 v14 t49 ;;
          v8 <- Py.store v8 v13 t50 ;;
          Some (v1, v8)
        else
          t51 <- py_as_pile fuel v14 ;;
          v8 <- Py.store v8 v13 t51 ;;
          Some (v1, v8)) ;;
      t52 <- Py.modulo v9 (VInt 4096) ;;
      t53 <- Py.eq t52 (VInt 0) ;;
      _ <- (
        if t53 then
          t54 <- Py.sub v7 v9 ;;
          _ <- Py.notify v3 [t54; v7] ;;
          Some tt
        else
          Some tt) ;;
      Some (v1, v8)) ;;
  Some (Py.Next (v1, v8)).

Definition py_sweep (fuel : nat) (v1 v2 v3 : val) : option (val * val) :=
  t1 <- attr_parent v2 ;;
  t2 <- attr_length v2 ;;
  '(t3, t4) <- Py.unpack2 (VTuple [t1; t2]) ;;
  let v4 := t3 in
  let v5 := t4 in
  t5 <- py_depths fuel v2 ;;
  t6 <- Py.len v4 ;;
  '(t7, t8) <- Py.unpack2 (VTuple [t5; t6]) ;;
  let v6 := t7 in
  let v7 := t8 in
  t9 <- Py.list_of (VTuple [(VTuple []); VNone]) v7 ;;
  let v8 := t9 in
  t10 <- Py.sub v7 (VInt 1) ;;
  t11 <- Py.range_down t10 (VInt (-1)) ;;
  outcome <- Py.for_loop (py_sweep_loop1 fuel v2 v3 v4 v5 v6 v7) t11 (v1, v8) ;;
  match outcome with
  | inr result => None
  | inl (v1, v8) =>
    Some (VNone, v1)
  end.

Definition py__size (fuel : nat) (v1 : val) : option val :=
  t2 <- (
    if (Py.is_none v1) then
      Some (VInt 0)
    else
      t1 <- Py.index v1 (VInt 0) ;;
      Some t1) ;;
  Some t2.

Definition py__push (fuel : nat) (v1 v2 v3 : val) : option val :=
  t1 <- py__size fuel v1 ;;
  t2 <- Py.add t1 (VInt 1) ;;
  Some (VTuple [t2; v2; v3; v1]).

Definition py__take_loop1 (fuel : nat) (state : (val * val * val)) : option (Py.turn (val * val *
    val) val) :=
  let '(v1, v2, v3) := state in
  t1 <- Py.gt v2 (VInt 0) ;;
  if negb t1 then Some (Py.Break (v1, v2, v3)) else
  if negb (negb (Py.is_none v1)) then None else
  '(t2, t3, t4, t5) <- Py.unpack4 v1 ;;
  let v4 := t2 in
  let v5 := t3 in
  let v6 := t4 in
  let v1 := t5 in
  t6 <- Py.gt v6 v2 ;;
  '(v1, v6) <- (
    if t6 then
      t7 <- Py.sub v6 v2 ;;
      t8 <- py__push fuel v1 v5 t7 ;;
      let v1 := t8 in
      let v6 := v2 in
      Some (v1, v6)
    else
      Some (v1, v6)) ;;
  v3 <- Py.append v3 (VTuple [v5; v6]) ;;
  t9 <- Py.sub v2 v6 ;;
  let v2 := t9 in
  Some (Py.Next (v1, v2, v3)).

Definition py__take (fuel : nat) (v1 v2 : val) : option val :=
  let v3 := (VList []) in
  outcome <- Py.while_loop (py__take_loop1 fuel) fuel (v1, v2, v3) ;;
  match outcome with
  | inr result => None
  | inl (v1, v2, v3) =>
    t10 <- Py.items v3 ;;
    Some (VTuple [(VTuple t10); v1])
  end.

Definition py__merge_loop1 (fuel : nat) (state : (val * val)) : option (Py.turn (val * val) val) :=
  let '(v2, v3) := state in
  if negb (negb (Py.is_none v2)) then Some (Py.Break (v2, v3)) else
  '(t6, t7, t8, t9) <- Py.unpack4 v2 ;;
  let v4 := t6 in
  let v5 := t7 in
  let v6 := t8 in
  let v2 := t9 in
  v3 <- Py.append v3 (VTuple [v5; v6]) ;;
  Some (Py.Next (v2, v3)).

Definition py__merge_loop2 (fuel : nat) (item : val) (state : val) : option (Py.turn val val) :=
  let v1 := state in
  '(t12, t13) <- Py.unpack2 item ;;
  let v5 := t12 in
  let v6 := t13 in
  t14 <- py__push fuel v1 v5 v6 ;;
  let v1 := t14 in
  Some (Py.Next v1).

Definition py__merge (fuel : nat) (v1 v2 : val) : option val :=
  t1 <- py__size fuel v2 ;;
  t2 <- py__size fuel v1 ;;
  t3 <- Py.gt t1 t2 ;;
  '(v1, v2) <- (
    if t3 then
      '(t4, t5) <- Py.unpack2 (VTuple [v2; v1]) ;;
      let v1 := t4 in
      let v2 := t5 in
      Some (v1, v2)
    else
      Some (v1, v2)) ;;
  let v3 := (VList []) in
  outcome <- Py.while_loop (py__merge_loop1 fuel) fuel (v2, v3) ;;
  match outcome with
  | inr result => None
  | inl (v2, v3) =>
    t10 <- Py.slice_backwards v3 ;;
    t11 <- Py.items t10 ;;
    outcome <- Py.for_loop (py__merge_loop2 fuel) t11 v1 ;;
    match outcome with
    | inr result => None
    | inl v1 =>
      Some v1
    end
  end.

Definition py__open_loop1 (fuel : nat) (v2 : val) (state : (val * val)) : option (Py.turn (val *
    val) val) :=
  let '(v3, v4) := state in
  t1 <- Py.truth v4 ;;
  if negb t1 then Some (Py.Break (v3, v4)) else
  '(t2, v4) <- Py.pop v4 ;;
  '(t3, t4, t5, t6) <- Py.unpack4 t2 ;;
  let v5 := t3 in
  let v5 := t4 in
  let v6 := t5 in
  let v7 := t6 in
  '(v3, v4) <- (
    if (negb (Py.is_tuple v7)) then
      t7 <- py__push fuel v3 v7 v6 ;;
      let v3 := t7 in
      Some (v3, v4)
    else
      t8 <- Py.index v7 (VInt (-1)) ;;
      t9 <- attr_name t8 ;;
      t10 <- Py.contains t9 v2 ;;
      '(v3, v4) <- (
        if t10 then
          t11 <- Py.index v7 (VInt (-1)) ;;
          t12 <- attr_name t11 ;;
          t13 <- Py.index v2 t12 ;;
          t14 <- py__merge fuel v3 t13 ;;
          let v3 := t14 in
          Some (v3, v4)
        else
          t15 <- Py.items v7 ;;
          v4 <- Py.extend v4 t15 ;;
          Some (v3, v4)) ;;
      Some (v3, v4)) ;;
  Some (Py.Next (v3, v4)).

Definition py__open (fuel : nat) (v1 v2 : val) : option val :=
  let v3 := VNone in
  let v4 := (VList [v1]) in
  outcome <- Py.while_loop (py__open_loop1 fuel v2) fuel (v3, v4) ;;
  match outcome with
  | inr result => None
  | inl (v3, v4) =>
    Some v3
  end.

Definition py_routes_of_loop3 (fuel : nat) (item : val) (state : (val * val)) : option (Py.turn
    (val * val) val) :=
  let '(v2, v7) := state in
  '(t7, t8) <- Py.unpack2 item ;;
  let v8 := t7 in
  let v9 := t8 in
  t9 <- attr_clients v8 ;;
  '(v2, v7) <- (
    if (Py.is_tuple t9) then
      t10 <- py__open fuel v8 v2 ;;
      t11 <- py__take fuel t10 v9 ;;
      '(t12, t13) <- Py.unpack2 t11 ;;
      let v10 := t12 in
      let v11 := t13 in
      t14 <- attr_clients v8 ;;
      t15 <- Py.index t14 (VInt (-1)) ;;
      t16 <- attr_name t15 ;;
      v2 <- Py.store v2 t16 v11 ;;
      t17 <- Py.items v10 ;;
      v7 <- Py.extend v7 t17 ;;
      Some (v2, v7)
    else
      t18 <- attr_clients v8 ;;
      v7 <- Py.append v7 (VTuple [t18; v9]) ;;
      Some (v2, v7)) ;;
  Some (Py.Next (v2, v7)).

Definition py_routes_of_loop2 (fuel : nat) (item : val) (state : (val * val)) : option (Py.turn
    (val * val) val) :=
  let '(v2, v3) := state in
  '(t4, t5) <- Py.unpack2 item ;;
  let v5 := t4 in
  let v6 := t5 in
  let v7 := (VList []) in
  t6 <- Py.items v6 ;;
  outcome <- Py.for_loop (py_routes_of_loop3 fuel) t6 (v2, v7) ;;
  match outcome with
  | inr result => None
  | inl (v2, v7) =>
    t19 <- Py.items v7 ;;
    t21 <- Py.sorted (
      fun item =>
      let v12 := item in
      t20 <- Py.index v12 (VInt 0) ;;
      Some t20) t19 ;;
    t22 <- Py.items t21 ;;
    v3 <- Py.append v3 (VTuple [v5; (VTuple t22)]) ;;
    Some (Py.Next (v2, v3))
  end.

Definition py_routes_of_loop1 (fuel : nat) (item : val) (state : (val * val)) : option (Py.turn
    (val * val) val) :=
  let '(v2, v3) := state in
  let v4 := item in
  t2 <- attr_tours v4 ;;
  t3 <- Py.items t2 ;;
  outcome <- Py.for_loop (py_routes_of_loop2 fuel) t3 (v2, v3) ;;
  match outcome with
  | inr result => None
  | inl (v2, v3) =>
    Some (Py.Next (v2, v3))
  end.

Definition py_routes_of (fuel : nat) (v1 : val) : option val :=
  let v2 := (VDict []) in
  let v3 := (VList []) in
  t1 <- Py.items v1 ;;
  outcome <- Py.for_loop (py_routes_of_loop1 fuel) t1 (v2, v3) ;;
  match outcome with
  | inr result => None
  | inl (v2, v3) =>
    Some v3
  end.

Definition py_find_routes (fuel : nat) (v1 v2 v3 v4 : val) : option val :=
  t1 <- attr_capacity v1 ;;
  t2 <- attr_ids v1 ;;
  t3 <- Py.len t2 ;;
  t4 <- Py.new_run t1 t3 ;;
  let v6 := t4 in
  '(t5, v6) <- py_sweep fuel v6 v1 v4 ;;
  t6 <- attr_tour_sets v6 ;;
  t7 <- py_routes_of fuel t6 ;;
  Some (VTuple [t7; v6]).
