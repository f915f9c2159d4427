; Describes a certified book for a reader: its theorems, what each rests on, and all that their
; words mean. Raw Lisp, loaded after support.lisp.

(in-package "ACL2")

(defun form-index (written)
  (and written (written-index written)))

(defun logical-conjuncts (formulas)
  (loop for formula in formulas append (flatten-ands-in-lit (logical-term formula))))

(defun fact-bits (facts)
  (loop for bit below (integer-length facts) when (logbitp bit facts) collect bit))

(defun written-theorems (events)
  (loop for event in events
        for written = (gethash (event-label event) *introducing-forms*)
        when (and (member (access-event-tuple-type event) '(defthm defaxiom))
                  written
                  (eq (written-kind written) :theorem))
        collect (event-label event)))

(defun theorem-form (name world)
  "The statement of a theorem does not show its corollaries."
  (and (not (cdr (theorem-and-corollaries name world))) (faithful-form name world)))

;;; Theories

; Functions that share their constraints. OTHERS are the constraints that no postulate states.
(defstruct (abstraction (:copier nil)) functions postulates others)

(defun abstraction-of (event stating world)
  (multiple-value-bind (shared axioms) (constraint-info (car (event-names event)) world)
    (let* ((constraints (and shared (not (unknown-constraints-p axioms)) (logical-conjuncts axioms)))
           (postulates (loop for constraint in constraints
                             for name = (find (access-event-tuple-number event) (gethash constraint stating)
                                              :key (lambda (name) (event-number name world)) :test #'>)
                             when name collect name)))
      (make-abstraction
       :functions (event-names event)
       :postulates (sort (remove-duplicates postulates) #'< :key (lambda (name) (event-number name world)))
       :others (loop with stated = (logical-conjuncts (loop for name in postulates append (theorem-and-corollaries name world)))
                     for constraint in constraints
                     unless (member constraint stated :test #'equal) collect constraint)))))

(defun abstractions (events theorems world)
  (let ((stating (make-hash-table :test 'equal))
        (groups (remove-if-not (lambda (event)
                                 (and (eq (access-event-tuple-type event) 'encapsulate)
                                      (event-names event)
                                      (authors-name-p (car (event-names event)) world)))
                               events)))
    (dolist (name (and groups theorems))
      (dolist (conjunct (logical-conjuncts (theorem-and-corollaries name world)))
        (push name (gethash conjunct stating))))
    (mapcar (lambda (event) (abstraction-of event stating world)) groups)))

;;; What a theorem rests on

(defun assumptions-by-label (events assumptions world)
  "For the label of each assumed event, its number and the positions of its ASSUMPTIONS."
  (let ((positions (make-hash-table :test 'equal))
        (by-label (make-hash-table :test 'equal)))
    (loop for (nil formula) in assumptions for position from 0 do (setf (gethash formula positions) position))
    (dolist (event (assumed-events events) by-label)
      (loop for (nil formula) in (event-assumptions event world)
            when (gethash formula positions)
            do (push (cons (access-event-tuple-number event) (gethash formula positions))
                     (gethash (event-label event) by-label))))))

(defun unwatched-assumptions (by-label)
  "Those that were not seen to be skipped, such as the rest of an encapsulate that skips a proof."
  (let ((watched (make-hash-table :test 'equal)))
    (loop for (name . assumed) across *facts* when assumed do (setf (gethash name watched) t))
    (loop for label being the hash-keys of by-label using (hash-value entries)
          unless (gethash label watched) append entries)))

(defun basis-of (name by-label unwatched postulates world)
  "(assumptions postulates lemmas), the first by position and the others by name."
  (let* ((facts (mapcar (lambda (bit) (aref *facts* bit)) (fact-bits (support-of name))))
         (assumed (append (loop for (label . assumed) in facts when assumed append (gethash label by-label))
                          (remove (event-number name world) unwatched :key #'car :test #'<)))
         (proved (loop for (label . assumed) in facts unless (or assumed (eq label name)) collect label)))
    (list (sort (remove-duplicates (strip-cdrs assumed)) #'<)
          (remove-if-not (lambda (label) (gethash label postulates)) proved)
          (remove-if (lambda (label) (gethash label postulates)) proved))))

;;; The meaning of words

; By name or by abstraction: (position kind names form formula generated postulates).
(defvar *glossary*)
(defvar *abstraction-of*)

(defun explain-text (written world)
  (dolist (word (mentions written world))
    (dolist (type (gethash (symbol-name word) *written-types*))
      (when (written-shown type)
        (setf (gethash type *glossary*)
              (list (event-number (suffixed word "P") world) :type (type-names (written-shown type))
                    (form-index type) nil nil nil))))
    (let ((kind (notation-kind word world)))
      (cond ((function-symbolp word world) (explain-function word nil world))
            ((and kind (not (gethash word *glossary*)))
             (let ((form (faithful-form word world)))
               (setf (gethash word *glossary*)
                     (list (event-number word world) kind (list word) (form-index form) (get-event word world)
                           nil nil))))))))

(defun explain-formula (formula written world)
  "Behind a written form, the helpers that ACL2s made for it are of no interest."
  (when written (explain-text written world))
  (dolist (name (all-fnnames (logical-term formula)))
    (explain-function name (and written (gethash name *introducing-forms*) (is-generated-p name)) world)))

(defun is-generated-p (name)
  (let ((shown (written-shown (gethash name *introducing-forms*))))
    (and shown (not (member name (written-words (as-written shown)))))))

(defun described-statement (name formula written world)
  (explain-formula formula written world)
  (list name (readable-term formula) (form-index written)))

(defun explain-abstraction (abstraction generated world)
  (let* ((names (abstraction-functions abstraction))
         (others (abstraction-others abstraction))
         (entry (list (event-number (car names) world) :abstract names nil
                      (and others (readable-term (conjoin others))) generated nil)))
    (setf (gethash abstraction *glossary*) entry)
    (dolist (name (all-fnnames-lst others)) (explain-function name generated world))
    (setf (seventh entry)
          (loop for name in (abstraction-postulates abstraction)
                collect (described-statement name (conjoin (theorem-and-corollaries name world))
                                             (theorem-form name world) world)))))

(defun explain-function (name generated world)
  (let* ((abstraction (gethash name *abstraction-of*))
         (known (or (gethash name *glossary*) (gethash abstraction *glossary*))))
    (cond ((or (and known (or generated (not (sixth known)))) (not (authors-name-p name world))))
          ((and abstraction (not (faithful-form name world))) (explain-abstraction abstraction generated world))
          (t (multiple-value-bind (shared axioms) (constraint-info name world)
               (let ((written (faithful-form name world))
                     (formula (cond ((getpropc name 'unnormalized-body nil world) (defining-equation name world))
                                    (shared (conjoin axioms))
                                    (t axioms))))
                 (setf (gethash name *glossary*)
                       (list (event-number name world)
                             (if (getpropc name 'unnormalized-body nil world) :defined :abstract)
                             (list name) (form-index written) (and (not (equal formula *t*)) (readable-term formula))
                             generated nil))
                 (if generated
                     (dolist (called (all-fnnames (logical-term formula)))
                       (explain-function called (and (gethash called *introducing-forms*) (is-generated-p called)) world))
                   (explain-formula formula written world))
                 (dolist (other (and shared (all-fnnames-lst axioms))) (explain-function other t world))))))))

(defun glossary-entries ()
  (let ((entries (loop for entry being the hash-values of *glossary* collect entry)))
    (strip-cdrs (stable-sort (sort entries #'lexorder :key #'third) #'< :key #'car))))

(defun calculated-statement (statement world)
  (let ((*running-form* (as-written statement)))
    (translate-cmp statement t t t 'verify world (default-state-vars nil))
    *running-form*))

; STATED has (name) for a theorem in Lisp, and (name statement) for a calculational proof.
; Gives (theorems assumptions glossary). A theorem is (statement basis), an assumption is a
; statement, and a statement is (name formula form), with the position of its form in :watch.
(define-request :account (stated)
  (let* ((world (w state))
         (events (events-since *installed-world*))
         (assumptions (translated-assumptions events))
         (by-label (assumptions-by-label events assumptions world))
         (unwatched (unwatched-assumptions by-label))
         (in-lisp (written-theorems events))
         (abstractions (abstractions events in-lisp world))
         (postulates (make-hash-table :test 'eq))
         (listed (make-hash-table :test 'eq))
         (*glossary* (make-hash-table :test 'eq))
         (*abstraction-of* (make-hash-table :test 'eq)))
    (dolist (abstraction abstractions)
      (dolist (name (abstraction-functions abstraction)) (setf (gethash name *abstraction-of*) abstraction))
      (dolist (name (abstraction-postulates abstraction)) (setf (gethash name postulates) t)))
    (dolist (abstraction abstractions)
      (when (abstraction-postulates abstraction) (explain-abstraction abstraction nil world)))
    (let* ((all (append (remove-if-not #'cdr stated)
                        (loop for name in (append in-lisp (strip-cars stated))
                              unless (or (gethash name by-label) (gethash name postulates)) collect (list name))))
           (theorems
            (loop for (name . calculated) in (stable-sort (copy-list all) #'< :key (lambda (it) (event-number (car it) world)))
                  for formula = (getpropc name 'theorem nil world)
                  for written = (if calculated (calculated-statement (car calculated) world) (faithful-form name world))
                  when (and formula (not (shiftf (gethash name listed) t)))
                  collect (list (described-statement name formula written world)
                                (basis-of name by-label unwatched postulates world)))))
      (list theorems
            (loop for (name formula) in assumptions
                  for written = (cond ((function-symbolp name world)
                                       (and (equal formula (defining-equation name world)) (faithful-form name world)))
                                      ((equal formula (getpropc name 'theorem nil world)) (theorem-form name world)))
                  collect (described-statement name formula written world))
            (glossary-entries)))))
