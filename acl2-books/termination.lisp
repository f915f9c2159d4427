; Proves a second time that each function terminates. Raw Lisp, loaded after hooks.lisp.
;
; ACL2s admits most recursive functions by an analysis that lies outside ACL2's logic and leaves no
; measure behind. Here its guesses are put together into ordinal measures, and ACL2's own measure
; conjecture is proved for one of them, in the world before the function. This admits nothing and
; refuses nothing: the functions for which it fails are reported.

(in-package "ACL2")

(defvar *unconfirmed-functions* nil)

(define-request :unconfirmed-termination () (reverse *unconfirmed-functions*))

(defconstant +steps-for-one-clause+ 100000)

;;; Measures. Each is a list of terms, to be compared from the left.

(defun sum-of (terms)
  (if terms (reduce (lambda (a b) `(binary-+ ,a ,b)) terms :from-end t) ''0))

(defun as-natural (term)
  (if (and (consp term) (member (car term) '(acl2s-size acl2-count len nfix))) term `(nfix ,term)))

(defun as-ordinal (terms)
  (if (null (cdr terms))
      (car terms)
    `(make-ord ',(length (cdr terms)) (binary-+ '1 ,(as-natural (car terms)))
               ,(if (cddr terms) (as-ordinal (cdr terms)) (as-natural (cadr terms))))))

(defun arrangements (count items)
  (if (zerop count)
      '(nil)
    (loop for item in items
          append (mapcar (lambda (rest) (cons item rest))
                         (arrangements (1- count) (remove item items :test #'eq))))))

(defun first-few (count items)
  (subseq items 0 (min count (length items))))

(defun measures-from (guesses)
  "The guesses alone, added up, and in order."
  (let ((sum (and (cdr guesses) (sum-of (mapcar #'as-natural guesses))))
        (few (first-few 4 guesses)))
    (append (arrangements 1 guesses)
            (and sum `((,sum)))
            (arrangements 2 few)
            (and sum (mapcar (lambda (guess) (list sum guess)) few))
            (arrangements 3 (first-few 3 guesses)))))

(defun relevant-guesses (funct measured)
  "Those about the variables that the analysis found to matter. One about all of them comes first."
  (let ((guesses (remove-duplicates (map 'list #'de-propagate (funct-ccms funct)) :test #'equal :from-end t)))
    (stable-sort (loop for guess in guesses when (subsetp (all-vars guess) measured) collect guess)
                 #'> :key (lambda (guess) (length (all-vars guess))))))

(defun call-ranks (names t-machines)
  "Puts each function above those that it calls on mere variables, where nothing else gets smaller."
  (let ((ranks (make-list (length names) :initial-element 0)))
    (loop repeat (length names)
          do (setq ranks
                   (loop for machine in t-machines
                         collect (loop for branch in machine
                                       for call = (access tests-and-call branch :call)
                                       maximize (if (every #'atom (cdr call))
                                                    (1+ (nth (position (car call) names) ranks))
                                                  0)))))
    ranks))

(defun joint-measures (names t-machines measures)
  "MEASURES has a list for each function. The results each have one measure for each function."
  (let ((aligned (loop for index below (reduce #'max (mapcar #'length measures))
                       collect (mapcar (lambda (own) (or (nth index own) (car own) '('0))) measures)))
        (rankings (and (cdr names)
                       (cons (call-ranks names t-machines)
                             (and (< (length names) 4)
                                  (arrangements (length names) (loop for rank below (length names) collect rank)))))))
    (loop for joint in aligned
          append (if rankings
                     (loop for ranks in rankings
                           collect (mapcar (lambda (measure rank) (append measure `(',rank))) joint ranks))
                   (list joint)))))

;;; Proofs

(defun proves-p (conjecture hints ens world)
  "Leaves the step limit and the rules used by the event under way as they were."
  (let ((state *the-live-state*))
    (not (state-global-let* ((inhibit-output-lst *valid-output-names*) (accumulated-ttree nil))
           (with-prover-step-limit!
            +steps-for-one-clause+
            (er-let* ((hints (translate-hints 'measure hints 'measure world state)))
              (prove conjecture (make-pspv ens world state) hints ens world 'measure state))
            t)))))

(defun measure-clauses (names t-machines joint ens world)
  "Without those that ACL2 finds trivial, which most often are all."
  (values (clean-up-clause-set
           (measure-clauses-for-clique names t-machines (pairlis$ names (mapcar #'as-ordinal joint))
                                       'o-p 'o< nil world)
           ens world nil *the-live-state*)))

; How many of the candidates to try, and with which hints. The quickest come first: the rules about sizes mostly
; do, and a wrong measure soon fails without induction.
(defparameter *measure-attempts*
  '((30 ("Goal" :do-not-induct t :in-theory (disable acl2s-size)))
    (8 ("Goal" :do-not-induct t))
    (4)))

(defun part-of-p (term variable)
  (and (consp term)
       (member (car term) '(car cdr))
       (or (eq (cadr term) variable) (part-of-p (cadr term) variable))))

; What ACL2 has proved while the analysis of the present definition was running, in the same world.
(defvar *proved-for-analysis* :no-analysis)

(around prove (term)
  (multiple-value-bind (failed ttree state) (proceed)
    (when (and (not failed) (listp *proved-for-analysis*)
               (not (tagged-objectsp :bye ttree)) (not (tagged-objectsp 'assumption ttree)))
      (push term *proved-for-analysis*))
    (values failed ttree state)))

(defun proves-clause-p (clause lemmas hints ens world)
  "Two short cuts come first: one of the LEMMAS, and that a part of a cons is smaller."
  (let ((decrease (car (last clause))))
    (or (loop for lemma in lemmas
              thereis (and (occur decrease lemma) (proves-p `(if ,lemma ,(disjoin clause) 't) hints ens world)))
        (case-match decrease
          (('o< ('acl2s-size part) ('acl2s-size whole))
           (and (part-of-p part whole)
                (proves-p `(if (consp ,whole) ,decrease 't) hints ens world)
                (proves-p (disjoin (append (butlast clause 1) `((consp ,whole)))) hints ens world))))
        (proves-p (disjoin clause) hints ens world))))

(defun confirmed-p (names t-machines candidates lemmas ens world)
  (let ((proved nil))
    (loop for (count . hints) in *measure-attempts*
          thereis (loop for joint in (first-few count candidates)
                        thereis (loop for clause in (measure-clauses names t-machines joint ens world)
                                      always (or (member clause proved :test #'equal)
                                                 (and (proves-clause-p clause lemmas hints ens world)
                                                      (push clause proved))))))))

(defun candidate-measures (names functs t-machines measured-variables)
  (flet ((measures (funct)
           (measures-from (relevant-guesses funct (cddr (assoc (funct-fn funct) measured-variables))))))
    (joint-measures names t-machines (map 'list #'measures functs))))

(around prove-termination-with-ccg (names functs t-machines ens wrld)
  (let ((lemmas nil))
    (multiple-value-bind (failed result state)
        (let ((*proved-for-analysis* nil))
          (multiple-value-prog1 (proceed) (setq lemmas *proved-for-analysis*)))
      (unless (or failed (not (eq (car result) :ccg)) (notany #'consp t-machines) (ld-skip-proofsp state)
                  (confirmed-p names t-machines (candidate-measures names functs t-machines (third result))
                               lemmas ens wrld))
        (setq *unconfirmed-functions* (union (reverse names) *unconfirmed-functions*)))
      (values failed result state))))
