"""Long sweeps over files, models and settings, which survive being interrupted."""
