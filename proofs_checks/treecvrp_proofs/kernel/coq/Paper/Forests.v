(** The nodes, leaves and names of a forest, and what it takes to be well formed. *)

From TreeCVRP Require Export Steps.Model.

Notation all_nodes := (flat_map nodes_of).
Notation all_leaves := (flat_map leaves_of).

Lemma forest_induction (P : forest -> Prop) :
  P [] -> (forall x T, P T -> P (Tip x :: T)) ->
  (forall name length inside T, P inside -> P T -> P (Branch name length inside :: T)) ->
  forall T, P T.
Proof.
  intros empty tip branch.
  assert (extend : forall b T, P T -> P (b :: T)).
  { induction b as [|name length inside each] using node_induction; intros T rest; [auto|].
    apply branch; [|assumption]. induction each; auto. }
  induction T; auto.
Qed.

Lemma NoDup_app_iff {A} (l m : list A) :
  NoDup (l ++ m) <-> NoDup l /\ NoDup m /\ forall x, In x l -> ~ In x m.
Proof.
  induction l as [|x l IH]; cbn.
  - intuition constructor.
  - rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
Qed.

(** ** Names and leaves *)

Lemma all_nodes_cons b T : all_nodes (b :: T) = b :: all_nodes (children b) ++ all_nodes T.
Proof. now destruct b. Qed.

Lemma names_app T U : names (T ++ U) = names T ++ names U.
Proof. unfold names. now rewrite flat_map_app, map_app. Qed.

Lemma names_cons b T : names (b :: T) = name_of b :: names (children b) ++ names T.
Proof. unfold names. rewrite all_nodes_cons. cbn. now rewrite map_app. Qed.

Lemma names_branch name length inside : names [Branch name length inside] = name :: names inside.
Proof. now rewrite names_cons, app_nil_r. Qed.

Lemma names_permutation {T U} : Permutation T U -> Permutation (names T) (names U).
Proof. intros order. unfold names. now rewrite order. Qed.

Lemma leaf_is_node T x : In x (all_leaves T) -> In (Tip x) (all_nodes T).
Proof.
  induction T using forest_induction; cbn; rewrite ?in_app_iff; intuition congruence.
Qed.

Lemma leaf_name_in_names T x : In x (all_leaves T) -> In (leaf_name x) (names T).
Proof. intros node%leaf_is_node. exact (in_map name_of _ _ node). Qed.

Lemma demand_by_leaves T : sum demand_of T = sum leaf_demand (all_leaves T).
Proof. induction T using forest_induction; cbn; rewrite ?sum_app; lia. Qed.

(** ** Nothing is negative *)

Definition nonnegative T := forall b, In b (all_nodes T) -> 0 <= stem b /\ 0 <= demand_of b.

Lemma nonnegative_nil : nonnegative [].
Proof. intros b []. Qed.

Lemma nonnegative_app T U : nonnegative (T ++ U) <-> nonnegative T /\ nonnegative U.
Proof. unfold nonnegative. now rewrite <- !Forall_forall, flat_map_app, Forall_app. Qed.

Lemma nonnegative_cons b T :
  nonnegative (b :: T) <->
  0 <= stem b /\ 0 <= demand_of b /\ nonnegative (children b) /\ nonnegative T.
Proof.
  unfold nonnegative. rewrite <- !Forall_forall, all_nodes_cons, Forall_cons_iff, Forall_app. tauto.
Qed.

Lemma nonnegative_permutation {T U} : Permutation T U -> nonnegative T <-> nonnegative U.
Proof. intros order. unfold nonnegative. now setoid_rewrite order. Qed.

Lemma nonnegative_leaf T x : nonnegative T -> In x (all_leaves T) -> 0 <= leaf_demand x.
Proof. intros signs node%leaf_is_node. apply (signs _ node). Qed.

Lemma nonnegative_demand T : nonnegative T -> 0 <= sum demand_of T.
Proof. intros signs. rewrite demand_by_leaves. apply sum_nonneg. eauto using nonnegative_leaf. Qed.

Lemma nonnegative_branch name length inside :
  nonnegative [Branch name length inside] <-> 0 <= length /\ nonnegative inside.
Proof.
  rewrite nonnegative_cons. pose proof (nonnegative_demand inside). pose proof nonnegative_nil.
  cbn. tauto.
Qed.

(** ** Well-formed forests *)

Lemma well_formed_permutation {T U} : Permutation T U -> well_formed T -> well_formed U.
Proof.
  intros order (distinct & signs). split.
  - now rewrite <- (names_permutation order).
  - exact (proj1 (nonnegative_permutation order) signs).
Qed.

Lemma well_formed_parts {T part others} :
  Permutation T (part ++ others) -> well_formed T ->
  well_formed part /\ well_formed others /\
  forall name, In name (names part) -> ~ In name (names others).
Proof.
  intros order (distinct & (? & ?)%nonnegative_app)%(well_formed_permutation order).
  rewrite names_app, NoDup_app_iff in distinct. unfold well_formed. tauto.
Qed.

Lemma well_formed_inside name length inside :
  well_formed [Branch name length inside] -> 0 <= length /\ well_formed inside.
Proof.
  intros (distinct & (? & ?)%nonnegative_branch).
  rewrite names_branch, NoDup_cons_iff in distinct. unfold well_formed. tauto.
Qed.

Lemma child_is_node b v c : In v (nodes_of b) -> In c (children v) -> In c (nodes_of b).
Proof.
  induction b as [|name length siblings IH] using node_induction; [now intros [<-|[]]|].
  rewrite Forall_forall in IH. intros [<-|(d & ? & ?)%in_flat_map] ?; right; apply in_flat_map.
  - exists c. split; [assumption | destruct c; now left].
  - eauto.
Qed.
