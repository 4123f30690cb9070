"""Bridge, gantry and portal cranes: frames on four corners that roll on two rails."""
