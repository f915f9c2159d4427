; Proves a second time that each function terminates. Raw Lisp, loaded after hooks.lisp.
;
; ACL2s admits most recursive functions by an analysis that lies outside ACL2's logic and leaves no
; measure behind. Here its guesses are put together into ordinal measures, and ACL2's own measure
; conjecture is proved for one of them, in the world before the function. This admits nothing and
; refuses nothing: the functions for which it fails are reported.

(in-package "ACL2")

(defvar *unconfirmed-functions* nil)

(define-request :unconfirmed-termination () (reverse *unconfirmed-functions*))

(defconstant +steps-for-one-measure+ 100000)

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

(defun proves-within (steps conjecture hints ens world)
  "Leaves the step limit and the rules used by the event under way as they were."
  (let ((state *the-live-state*))
    (not (state-global-let* ((inhibit-output-lst *valid-output-names*) (accumulated-ttree nil))
           (with-prover-step-limit!
            steps
            (er-let* ((hints (translate-hints+ 'measure hints (default-hints world) 'measure world state)))
              (prove conjecture (make-pspv ens world state) hints ens world 'measure state))
            t)))))

(defun measure-conjecture (names t-machines joint world)
  (termify-clause-set
   (measure-clauses-for-clique names t-machines (pairlis$ names (mapcar #'as-ordinal joint))
                               'o-p 'o< nil world)))

(defun confirmed-p (names t-machines candidates ens world)
  "A wrong measure fails quickly if there is no induction, so all are tried without it first."
  (let ((conjectures (mapcar (lambda (joint) (measure-conjecture names t-machines joint world)) candidates)))
    (flet ((proved (hints) (lambda (goal) (proves-within +steps-for-one-measure+ goal hints ens world))))
      (or (some (proved '(("Goal" :do-not-induct t))) (first-few 30 conjectures))
          (some (proved nil) (first-few 8 conjectures))))))

(around prove-termination-with-ccg (names functs t-machines ens wrld)
  (multiple-value-bind (failed result state) (proceed)
    (when (and (not failed) (eq (car result) :ccg) (some #'consp t-machines) (not (ld-skip-proofsp state)))
      (let ((measures (map 'list
                           (lambda (funct)
                             (measures-from (relevant-guesses funct (cddr (assoc (funct-fn funct) (third result))))))
                           functs)))
        (unless (confirmed-p names t-machines (joint-measures names t-machines measures) ens wrld)
          (setq *unconfirmed-functions* (union (reverse names) *unconfirmed-functions*)))))
    (values failed result state)))
