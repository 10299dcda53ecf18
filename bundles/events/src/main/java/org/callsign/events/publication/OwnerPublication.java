package org.callsign.events.publication;

import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.publication.OwnerPublicationAction.Save;
import org.callsign.events.publication.OwnerPublicationAction.Simple;
import org.callsign.events.publication.OwnerPublicationAction.StartTimer;
import org.callsign.events.publication.OwnerPublicationAction.WithdrawUnwanted;
import org.callsign.events.publication.OwnerPublicationEvent.Answered;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;

/** Runs the {@link OwnerPublicationMachine} for one user and target, and carries out its actions. Used on the loop. */
final class OwnerPublication {
    private final ServingSide servingSide;
    private final Loop loop;
    private final UserId user;
    private final Uri target;
    private OwnerPublicationState state;
    private Timer timer = Timer.NONE;

    OwnerPublication(ServingSide servingSide, Loop loop, UserId user, Uri target) {
        this.servingSide = servingSide;
        this.loop = loop;
        this.user = user;
        this.target = target;
        state = OwnerPublicationState.initial(user, target);
    }

    /** The state is set before any action runs, because a request for a report can lead to another event at once. */
    void handle(OwnerPublicationEvent event) {
        OwnerPublicationMachine.Step step =
                OwnerPublicationMachine.next(state, event, servingSide.stateOf(user), servingSide.rules(), loop.now());
        state = step.state();
        step.actions().forEach(this::perform);
    }

    private void perform(OwnerPublicationAction action) {
        if (action instanceof Save save) {
            servingSide.record(save.served());
        } else if (action instanceof StartTimer start) {
            timer = loop.after(start.delay(), () -> handle(start.timeout()));
        } else if (action instanceof WithdrawUnwanted unwanted) {
            servingSide.reported(unwanted.report());
        } else if (action instanceof Simple simple) {
            switch (simple) {
                case PUBLISH -> publish();
                case REQUEST_REPORT -> servingSide.requestReport(user, target);
                case STOP_TIMER -> timer.cancel();
                case FINISH -> servingSide.finished(user, target);
            }
        }
    }

    private void publish() {
        state = state.withPId(loop.token());
        servingSide.publish(state.request(), response -> handle(new Answered(response)));
    }
}
